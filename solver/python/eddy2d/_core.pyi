class InputError(Exception):
    ...


def run(case_file: bytes, folder: bytes, parameters: list[tuple[str, str]], tolerance: float | None, results: list[str],
        allow_commands: bool, threads: int, fields: bool | None) -> None:
    ...
