import gc


def main() -> None:
    # A run keeps nearly all that it allocates or imports, so frequent collections find nothing.
    gc.set_threshold(200_000)
    from zconf._cli import main as command_line

    command_line.main()


if __name__ == "__main__":
    main()
