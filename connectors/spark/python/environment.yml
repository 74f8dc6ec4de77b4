# What bin/check-pyspark tests the package with: PySpark, its Connect client's libraries, and the linters.
name: cordwood-pyspark
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - googleapis-common-protos
  - grpcio
  - grpcio-status
  - mypy=1.20
  - pip
  - pyspark=4.1
  - pytest=9
  - ruff=0.16
  - setuptools
  - zstandard
