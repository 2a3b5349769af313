"""The catalog's paths under /v1."""

from functools import partial

from ..calls import Route
from . import reads, references, writes, zoql

_OBJECTS = {
    "/v1/object/product": "Product",
    "/v1/object/product-rate-plan": "ProductRatePlan",
    "/v1/object/product-rate-plan-charge": "ProductRatePlanCharge",
}
_CHARGE = "/v1/product-rate-plan-charges/<key>"
_TIER = "/v1/object/product-rate-plan-charge-tier/<id>"

ROUTES = (
    Route("GET", "/v1/catalog/products", reads.products),
    Route("GET", "/v1/catalog/product/<key>", reads.product),
    Route("GET", "/v1/products/<key>/product-rate-plans", reads.plans),
    Route("GET", "/v1/rateplan/<key>/productRatePlan", reads.plans),
    Route("GET", "/v1/product-rate-plans/<key>", reads.plan),
    Route("GET", _CHARGE, reads.charge),
    Route("PUT", f"{_CHARGE}/finance-information", references.put_finance),
    Route("POST", "/v1/action/create", partial(writes.action, updating=False)),
    Route("POST", "/v1/action/update", partial(writes.action, updating=True)),
    Route("POST", "/v1/action/query", zoql.query),
    Route("POST", "/v1/object/product-feature", partial(writes.post, "ProductFeature")),
    Route("PUT", _TIER, partial(writes.put, "ProductRatePlanChargeTier")),
    *(Route("POST", path, partial(writes.post, type)) for path, type in _OBJECTS.items()),
    *(Route("PUT", f"{path}/<id>", partial(writes.put, type)) for path, type in _OBJECTS.items()),
)
