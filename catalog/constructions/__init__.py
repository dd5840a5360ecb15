"""Recipes, the constructions that they name, and the resolver that picks one."""
