# conda env create -f environment.yml, from this folder. A test keeps it in step with pyproject.toml.
name: sirkit
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - anywidget>=0.9.13
  - ipykernel>=6.17.1
  - ipython>=7.34
  - ipywidgets>=7.7.1
  - jinja2>=3.1
  - jupyterlab>=4.2
  - markupsafe>=2.1
  - matplotlib>=3.9
  - mpmath>=1.3
  - nbformat>=5.10
  - nbval>=0.11
  - numpy>=1.26
  - openpyxl>=3.1.2
  - pandas>=2.2.2
  - scipy>=1.13
  - sympy>=1.14
  - tqdm>=4.66
  - traitlets>=5.7.1
  - pip
  - pip:
      # Students need only "-e ." here.
      - -e .[teach,test]
