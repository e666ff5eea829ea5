"""The charts of an answer's page, drawn with Matplotlib. Import these only when they are needed.

``style`` and ``axes`` hold what all charts share, and every other file draws one kind. A chart is
small enough for its text to be read on a phone, and those that lead a page have a wide form too.
"""
