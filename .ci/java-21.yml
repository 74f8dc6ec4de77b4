# The oldest Java that Cordwood runs on.
channels:
  - conda-forge
dependencies:
  - openjdk=21
