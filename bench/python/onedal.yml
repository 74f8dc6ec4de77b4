# oneDAL, an optional peer of `bin/bench calls deep`. Set CORDWOOD_ONEDAL_PYTHON to this Python.
name: cordwood-onedal
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - py-xgboost=3.4.*=cpu*
  - scikit-learn-intelex=2025.11
