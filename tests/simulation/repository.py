"""The files: which intents each declares, and the settings of the environment."""

import simplejson

LAYER, ENVIRONMENT = "base", "dev"
_OVERLAY = f"{ENVIRONMENT}/overlay.json"


class Repository:
    def __init__(self, root):
        self.root = root
        self.environment = root / "environments" / ENVIRONMENT
        self.intents = []
        self.settings = {
            "tenant": {"url": "http://localhost", "concurrency": 1},
            "allowDocuments": True,
        }
        self._texts = {}
        self._places = {}

    def intent_at(self, message):
        """The one that an error points to."""
        name = "/".join((message.get("file") or "").split("/")[-2:])
        return self._places.get((name, message.get("line")))

    def save(self):
        """Returns the lines that are new in each file that changed."""
        files = {}
        for intent in self.intents:
            overlaid = {name: x for name, x in intent.value.items() if name in intent.overlaid}
            own = {name: x for name, x in intent.value.items() if name not in overlaid}
            files.setdefault(intent.file, {}).setdefault(intent.kind, []).append((intent, own))
            if overlaid:
                overlaid |= {name: own[name] for name in intent.identity}
                kinds = files.setdefault(_OVERLAY, {})
                kinds.setdefault(intent.kind, []).append((intent, overlaid))
        self._places.clear()
        texts = {name: self._text(name, kinds) for name, kinds in files.items()}
        has_layer = any(name.startswith(LAYER) for name in texts)
        settings = self.settings | {"extends": [f"../{LAYER}"] * has_layer}
        texts[f"{ENVIRONMENT}/environment.yaml"] = simplejson.dumps(settings)

        folder = self.environment.parent
        for name in self._texts.keys() - texts.keys():
            (folder / name).unlink()
        changed = {}
        for name, text in texts.items():
            if text != (old := self._texts.get(name, "")):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_text(text, encoding="utf-8")
                changed[name] = "\n".join(x for x in text.split("\n") if x.rstrip(",]}") not in old)
        self._texts = texts
        return changed

    def _text(self, name, kinds):
        """JSON with an object on each line, so that a line number names an intent."""
        lines = ["{"]
        for kind, entries in kinds.items():
            is_listed = entries[0][0].is_listed
            lines.append(f'"{kind}": {"[" * is_listed}')
            for intent, value in entries:
                lines.append(f"  {simplejson.dumps(value)},")
                self._places[name, len(lines)] = intent
            lines[-1] = f"{lines[-1][:-1]}{']' * is_listed},"
        return "\n".join(lines)[:-1] + "}"
