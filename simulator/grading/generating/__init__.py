"""Making a set of test cases for a level or a stage, for `generate`.

``topics`` lists what the cases test, and ``drawing`` draws random inputs of a given shape.
``case_set`` draws for each topic until an input tests it, and ``fairness`` turns down the inputs on
which correct programs may differ. ``saving`` names the files and writes them.
"""
