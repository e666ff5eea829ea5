"""What a rota may be made of.

``tours`` lists the work that one person could be given, and ``periods`` cuts the time wherever
somebody could come or go. ``candidates`` joins the two, and gives any rota's cost and coverage.
``contracts`` lists the tours of each listed person, and ``placing`` puts those people on a rota.
"""
