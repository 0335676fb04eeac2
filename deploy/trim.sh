#!/bin/sh
# Removes from the image's virtual environment what a server never loads.
# Compiled .pyc files stay: the root file system is read-only, and without them every start is slow.
set -eu
cd "${1:?the virtual environment}"
bin/pip uninstall -q -y pip setuptools
# Extensions for notebooks
rm -rf share etc
cd lib/python3*/site-packages
rm -rf pydeck/nbextension plotly/labextension plotly/package_data/widgetbundle.js
# The libraries' own tests, and their C headers
find numpy pandas pyarrow scipy sklearn statsmodels -type d -name tests -prune -exec rm -rf {} +
rm -rf pyarrow/include pyarrow/src
find . -type f \( -name '*.pyi' -o -name '*.pyx' -o -name '*.pxd' -o -name '*.[ch]' -o -name '*.cpp' \) -delete
# Their example data
rm -rf plotly/package_data/datasets
find statsmodels/datasets -name '*.csv' -delete
# Arrow's network services, and two copies of a library that is loaded by its third name
rm -f pyarrow/*flight* pyarrow/*s3* pyarrow/libarrow_python.so pyarrow/libarrow_python.so.*.*
# Babel's thousand other locales. A new language of the interface must be added here.
find babel/locale-data -name '*.dat' ! -name root.dat ! -name 'en*' ! -name 'es*' -delete
