"""One report class for each kind of answer. Each holds a study's data, and gives it in every form.

``report`` and ``study`` have the base classes, and every other file has one command's report. The
methods that draw charts or write a workbook import their modules when they are called, since
Matplotlib and XlsxWriter are slow to load and most calls need neither.
"""
