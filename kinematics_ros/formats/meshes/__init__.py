"""STL, OBJ and DAE files, read as triangles."""

from kinematics_ros.formats.meshes.files import locate_mesh, read_mesh

__all__ = ["locate_mesh", "read_mesh"]
