belvedere_layer(belvedere_import
  SOURCES
    claims.cc cursor.cc import.cc layout.cc lines.cc list_reader.cc pasted.cc pieces.cc
    polynomial_reader.cc printed_cases.cc ring_description.cc short_form.cc tower_files.cc
    triangular.cc variable.cc
    # One file for each system.
    magma.cc mathematica.cc msolve.cc pari.cc sage.cc singular.cc sympy.cc
  PUBLIC belvedere_lang)
