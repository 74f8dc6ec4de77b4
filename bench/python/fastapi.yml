# FastAPI, an optional peer of `bin/bench server`. Set CORDWOOD_FASTAPI_PYTHON to this Python.
name: cordwood-fastapi
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - fastapi
  - httptools
  - py-xgboost=3.4.*=cpu*
  - uvicorn
  - uvloop
