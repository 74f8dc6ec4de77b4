"""Trains a model with each library, under settings that are drawn at random."""
