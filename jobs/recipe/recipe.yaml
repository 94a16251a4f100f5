# The program and both packages, from one build of the engine with no MPI or PETSc:
#
#   rattler-build build --recipe jobs/recipe --channel conda-forge --output-dir FOLDER

recipe:
  name: marzipan
  version: 0.1.0

outputs:
  - staging:
      name: engine
    source:
      path: ../..
    requirements:
      build:
        - ${{ compiler('c') }}
        - ${{ compiler('cxx') }}
        - ${{ stdlib('c') }}
        - cmake >=3.25
        - make
        - ninja
        - pkg-config
      host:
        - cereal
        - cli11
        - eigen
        - expat
        - fmt
        - hdf5 * nompi_*
        - libblas
        - libboost-headers
        - libgomp
        - libhwy
        - libiconv
        - libzip
        - nlohmann_json
        - suitesparse
        - tomlplusplus
        - zlib
        - python
        - pybind11
        - r-base
        - r-cpp11
        - r-jsonlite
    build:
      script: bash jobs/recipe/build.sh

  - package:
      name: marzipan
    inherit: engine
    build:
      files:
        exclude: [lib/python*/**, lib/R/**]
    requirements:
      ignore_run_exports:
        by_name: [python, python_abi, r-base]
    tests:
      - script: marzipan smooth "$PREFIX/share/marzipan/data/denmark.csv" --ages 60:80 -o fit.h5

  - package:
      name: python-marzipan
    inherit: engine
    build:
      files: [lib/python*/**]
    requirements:
      host: [python]
      run: [python, numpy >=1.24, pandas >=1.5]
      ignore_run_exports:
        by_name: [r-base]
    tests:
      - script: python -c "import marzipan as mz; mz.save(mz.smooth(mz.simulate()), 'fit.h5'); print(mz.lifetable('fit.h5').to_pandas())"

  - package:
      name: r-marzipan
    inherit: engine
    build:
      files: [lib/R/**]
    requirements:
      host: [r-base]
      run: [r-base, r-jsonlite]
      ignore_run_exports:
        by_name: [python, python_abi]
    tests:
      - script: Rscript -e 'library(marzipan); mz_lifetable(mz_save(mz_smooth(mz_simulate()), "fit.h5"))'

about:
  summary: Fast smoothing of mortality surfaces
  license: GPL-3.0-or-later
  license_file: LICENSE
