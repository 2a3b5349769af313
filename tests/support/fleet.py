"""Environments that share the layer `base`."""


def sets(*names, prefix=""):
    parts = {"invoice": "I", "creditMemo": "C", "debitMemo": "D"}
    return {
        "sequenceSets": [
            {"name": name} | {part: {"prefix": f"{prefix}{name}{x}-"} for part, x in parts.items()}
            for name in names
        ]
    }


def declare(project, tenant, env, code, **settings):
    base = "../" * (env.count("/") + 1) + "base"
    project.connect(tenant, env, extends=[base], vars={"code": code}, **settings)
