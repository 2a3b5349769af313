"""What somebody means the tenant to hold, known apart from how zconf finds it."""

from abc import ABC, abstractmethod


class Intent(ABC):
    """One object. The files that declare it may change; it is still this one object."""

    identity = ("name",)  # the fields that zconf knows it by, in the order of its name
    is_listed = True  # false if its kind's key holds it alone
    is_updatable = True
    may_drift = False  # though its copy is as meant, since the files misname something else
    shares_its_put = False  # with its neighbours: a PUT adds it, and must leave them as they were

    def __init__(self, kind, stored, value):
        """`kind` is its key in files, and `stored` its type in the emulator."""
        self.kind, self.stored, self.value = kind, stored, value
        self.file = "dev/main.json"
        self.overlaid = ()  # fields that a later layer than its own declares

    def __str__(self):
        return f"{self.kind}/{self.name}" if self.is_listed else self.kind

    @property
    def name(self):
        return "/".join(self.value[field] for field in self.identity)

    def held(self, tenant):
        """All that the tenant has of its type, each with an id."""
        return tenant.objects(self.stored)

    def is_written_at(self, path):
        return self.stored in path

    @abstractmethod
    def is_copy(self, row):
        """Whether an object of the tenant was made for this, whatever zconf takes it for."""

    @abstractmethod
    def is_met_by(self, row):
        """Whether that copy is as declared now, in all that zconf compares."""
