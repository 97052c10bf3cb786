"""How large a mesh may be. A maker's collision mesh has some thousand triangles."""

MAX_MESH_BYTES = 64 * 2**20
MAX_TRIANGLES = 1_000_000


class BadMesh(ValueError):
    """What is wrong with a mesh. Whoever catches it adds the file's name."""


def check_triangle_count(count: int) -> None:
    if count > MAX_TRIANGLES:
        raise BadMesh(f"it has more than the limit of {MAX_TRIANGLES:,} triangles; simplify it")
