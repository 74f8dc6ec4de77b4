"""Compares Cordwood with the libraries whose models it scores."""
