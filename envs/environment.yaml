# From the project's root: conda env create -f envs/environment.yaml
# Then, in that environment: pip install --no-deps --editable .
name: meanlength
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - --requirement requirements.lock
