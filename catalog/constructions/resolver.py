"""Pick the recipe for a design."""

from catalog.algebra.primes import exact_log, prime_power
from catalog.constructions.extension import add_point, extend
from catalog.constructions.geometry import affine_geometry, one_factorisation
from catalog.constructions.recipe import Recipe
from catalog.designs.parameters import Parameters


def find_recipe(parameters: Parameters) -> Recipe | None:
    """The recipe of the finished design, if the catalog has one. Builds nothing."""
    t, k, v = parameters
    n = v - 1
    if t != 2 or not 2 <= k < n:
        return None
    if k == 2 and n % 2 == 0:
        return extend(one_factorisation.recipe(k=k, n=n))
    if (e := exact_log(n, k)) and prime_power(k):
        return extend(affine_geometry.recipe(k=k, n=n, e=e))
    return None


def base_recipe(parameters: Parameters) -> Recipe | None:
    """The recipe of the design that Proposition 1 extends to this one, if it is made that way."""
    recipe = find_recipe(parameters)
    return recipe.ingredients[0] if recipe and recipe.construction is add_point else None
