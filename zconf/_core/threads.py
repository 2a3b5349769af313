"""Running reads side by side."""

import threading
from collections.abc import Callable, Iterable
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def call(work: Callable[[], Result]) -> Result:
    return work()


def side_by_side(
    work: Callable[[Item], Result], items: Iterable[Item], workers: int
) -> list[Result]:
    """`map`, in threads. The first item to fail, in order, decides what is raised.

    The threads are daemons: an executor would hold Ctrl-C until every reply had come.
    """
    tasks = list(items)
    if workers == 1 or len(tasks) < 2:
        return [work(task) for task in tasks]

    queue = iter(enumerate(tasks))
    taking = threading.Lock()
    results: dict[int, Result] = {}
    failures: dict[int, BaseException] = {}

    def serve() -> None:
        while not failures:
            with taking:
                taken = next(queue, None)
            if taken is None:
                return
            index, task = taken
            try:
                results[index] = work(task)
            except BaseException as failure:
                failures[index] = failure

    threads = [threading.Thread(target=serve, daemon=True) for _ in tasks[:workers]]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    if failures:
        raise failures[min(failures)]
    return [results[index] for index in range(len(tasks))]
