"""How likely is it that the terminals lose contact?"""
