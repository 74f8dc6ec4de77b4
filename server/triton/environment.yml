# What bin/check-triton tests the server with: NVIDIA's client, and the linter.
name: cordwood-triton
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - geventhttpclient
  - numpy
  - pytest=9
  - python-rapidjson
  - ruff=0.16
  - tritonclient
