# The libraries that bin/check-differential compares Cordwood with, and its own linters.
name: cordwood-differential
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - catboost=1.2
  - lightgbm=4.7.*=cpu*
  - mypy=1.20
  - numpy=2.5
  - onnx=1.21
  - onnxmltools=1.16
  - onnxruntime=1.24.*=*cpu
  - pandas=3.0
  - py-xgboost=3.4.*=cpu*
  - pyarrow=24.0
  - ruff=0.16
  - scikit-learn=1.9
  - skl2onnx=1.20
