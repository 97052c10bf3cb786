"""Finding and reading meshes. CI runs this under sanitizers too, since what is read goes to the kernel."""

import os
import re
import struct
import sys
import time

import coal
import numpy as np
import pytest
from descriptions import published, words
from fuzzing import fuzz
from hypothesis import given
from hypothesis import strategies as st
from scenes import binary_stl, cube, flying

import kinematics_ros as kin
from kinematics_ros.formats.meshes import locate_mesh, read_mesh
from kinematics_ros.formats.meshes.bounds import MAX_MESH_BYTES, MAX_TRIANGLES

CUBE = cube(1, (1, 2, 3))
ELL = np.array([(2, 1, 0), (1, 1, 0), (1, 2, 0), (0, 2, 0), (0, 0, 0), (2, 0, 0)])  # no fan from (2, 1) fits


def text_stl(triangles):
    loops = ("".join(f"  vertex {words(corner)}\n" for corner in corners) for corners in triangles)
    facets = (f"facet normal 0 0 0\n outer loop\n{loop} endloop\nendfacet\n" for loop in loops)
    return f"solid part\n{''.join(facets)}endsolid part\n"


def obj(polygons, corner="{}"):
    lines = []
    for polygon in polygons:
        lines += [f"v {words(vertex)}" for vertex in polygon]
        count = sum(line.startswith("v ") for line in lines)
        numbers = zip(range(count - len(polygon) + 1, count + 1), range(-len(polygon), 0))
        lines.append("f " + " ".join(corner.format(*each) for each in numbers))
    return "\n".join(["mtllib missing.mtl", "o part", *lines, ""])


PLACED = '<instance_geometry url="#part"/>'


def dae(polygons, nodes=f"<node>{PLACED}</node>", asset="", more=""):
    count, sides = np.shape(polygons)[:2]
    kind, sizes = ("triangles", "") if sides == 3 else ("polylist", f"<vcount>{f'{sides} ' * count}</vcount>")
    axes = "".join(f'<param name="{axis}" type="float"/>' for axis in "XYZ")
    return f"""<?xml version="1.0" encoding="utf-8"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1"><asset>{asset}</asset>{more}
<library_geometries><geometry id="part"><mesh>
<source id="points">
<float_array id="numbers" count="{3 * sides * count}">{words(np.ravel(polygons))}</float_array>
<technique_common><accessor source="#numbers" count="{sides * count}" stride="3">{axes}</accessor>
</technique_common></source>
<vertices id="corners"><input semantic="POSITION" source="#points"/></vertices>
<{kind} count="{count}"><input semantic="VERTEX" source="#corners" offset="0"/>{sizes}
<p>{" ".join(map(str, range(sides * count)))}</p></{kind}>
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="all">{nodes}</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#all"/></scene></COLLADA>
"""


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("meshes")

    def read(name, content):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_mesh(folder / name)

    return read


def area(triangles):
    return np.linalg.norm(np.cross(*(triangles[:, 1:] - triangles[:, :1]).swapaxes(0, 1)), axis=1).sum() / 2


SPELLINGS = {
    "binary.stl": binary_stl(CUBE),
    "begins with solid.STL": binary_stl(CUBE, b"solid part, facet normal, endsolid"),
    "padded.stl": binary_stl(CUBE) + b"\0\0",
    "text.stl": text_stl(CUBE),
    "capitals.stl": text_stl(CUBE).upper().replace("\n", "\r\n").replace(" ", "\t"),
    "utf16.stl": text_stl(CUBE).encode("utf-16"),
    "two solids.stl": text_stl(CUBE[:5]) + text_stl(CUBE[5:]),
    "named vertex.stl": text_stl(CUBE).replace("part", "vertex block, left"),
    "plain.obj": obj(CUBE),
    "textured.obj": obj(CUBE, "{}/1/1").replace("o part", "vt 0 0\nvn 0 0 1\nusemtl steel\ns off"),
    "from the end.obj": obj(CUBE, "{1}//1"),
    "coloured.obj": "\ufeff" + re.sub(r"(?m)^v .*", r" \g<0> 1 0 0 # red", obj(CUBE)).replace("f ", "f \\\n"),
    "plain.dae": dae(CUBE),
    "millimetres.dae": dae(1000 * CUBE, asset='<unit meter="0.001"/><up_axis>Y_UP</up_axis>'),
    "placed.dae": dae(
        (CUBE[..., [1, 0, 2]] * (1, -1, 1) - (0, 0, 3)) / 2,
        "<node><translate>0 0 3</translate><node><rotate>0 0 1 90</rotate><scale>2 2 2</scale>"
        f"{PLACED}</node></node>",
    ),
    "by reference.dae": dae(
        CUBE,
        '<node><instance_node url="#kept"/></node>',
        more=f'<library_nodes><node id="kept">{PLACED}</node></library_nodes>',
    ),
    "broken looks.dae": dae(
        CUBE,
        more='<library_materials><material><instance_effect url="#gone"/></material></library_materials>',
    ),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_of_a_cube_gives_its_triangles(read, name):
    np.testing.assert_allclose(read(name, SPELLINGS[name]), CUBE, atol=1e-6)


@pytest.mark.parametrize("name, write", [("ell.obj", obj), ("ell.dae", dae)])
@pytest.mark.parametrize("outline", [ELL, ELL[::-1], np.roll(ELL, 1, axis=1)], ids=["up", "down", "upright"])
def test_a_concave_polygon_keeps_its_outline(read, name, write, outline):
    assert area(read(name, write([outline]))) == pytest.approx(3)


@pytest.mark.parametrize("file", ["link1.dae", "upperarm.stl", "calf.obj"])
def test_a_published_mesh_is_read_as_coal_reads_it(file):
    ours, theirs = read_mesh(published(file)), coal.MeshLoader().load(str(published(file)))
    corners = theirs.vertices()[
        [[theirs.tri_indices(i)[k] for k in range(3)] for i in range(theirs.num_tris)]
    ]
    assert area(ours) == pytest.approx(area(corners), rel=1e-4)
    for extreme in (np.min, np.max):
        np.testing.assert_allclose(extreme(ours, axis=(0, 1)), extreme(corners, axis=(0, 1)), atol=1e-6)


DOUBLING = "".join(
    f'<node id="n{i + 1}">' + f'<instance_node url="#n{i}"/>' * 2 + "</node>" for i in range(40)
)
BROKEN = {
    "part.ply": ("ply", "only STL, OBJ and DAE"),
    "empty.stl": (b"", "not an STL"),
    "none.stl": (binary_stl([]), "no triangles"),
    "short.stl": (binary_stl(CUBE)[:-70], "counts 12 triangles, but it holds 10"),
    "short text.stl": (text_stl(CUBE).rpartition("facet normal")[0], "cut short"),
    "commas.stl": (text_stl(CUBE).replace(".", ","), "not three numbers"),
    "nan.stl": (binary_stl(CUBE * np.nan), "not a number"),
    "pointer.stl": ("version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
    "pointer.dae": ("version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
    "pointer.obj": ("version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
    "points.obj": ("v 0 0 0\n", "no triangles"),
    "words.obj": ("v 0 0 0\nv 1 one 0\n", "line 2"),
    "beyond.obj": (obj(CUBE) + "f 1 2 99", "not among the file's 36"),
    "zero.obj": (obj(CUBE) + "f 0 1 2", "not among"),
    "edge.obj": (obj(CUBE) + "f 1 2", "fewer than three"),
    "curved.obj": (obj(CUBE) + "surf 0 1 0 1 1 2 3 4", "free-form"),
    "far.obj": (obj(CUBE * 1e12), "limit"),
    "short.dae": (dae(CUBE)[:-30], "not valid XML"),
    "other.dae": ("<robot/>", "not a COLLADA"),
    "beyond.dae": (dae(CUBE).replace("<p>0", "<p>99"), "not valid COLLADA"),
    "negative.dae": (dae(CUBE).replace("<p>0", "<p>-1"), "negative"),
    "nan.dae": (dae(CUBE).replace(">1.5 ", ">nan ").replace(">0.5 ", ">nan "), "not a number"),
    "unit.dae": (dae(CUBE, asset='<unit meter="0"/>'), "unit"),
    "skinned.dae": (dae(CUBE, '<node><instance_controller url="#skin"/></node>'), "skinned"),
    "entity.dae": ('<!DOCTYPE a [<!ENTITY b "c">]><COLLADA/>', "entities"),
    "endless.dae": (
        dae(
            CUBE,
            '<node><instance_node url="#n40"/></node>',
            more=f'<library_nodes><node id="n0"/>{DOUBLING}</library_nodes>',
        ),
        "limit of 100,000 nodes",
    ),
}


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_file_is_named_with_the_cause(read, name):
    content, cause = BROKEN[name]
    with pytest.raises(kin.DescriptionError, match=f"{name}.*{cause}"):
        read(name, content)


def test_a_file_beyond_the_limits_is_refused_quickly(tmp_path):
    many = MAX_TRIANGLES + 1
    files = {
        "large.dae": (b"", MAX_MESH_BYTES + 1, "64 MiB"),
        "many.stl": (bytes(80) + struct.pack("<I", many), 84 + 50 * many, "1,000,000 triangles"),
        "many.obj": (b"v 0 0 0\n" + b"f 1 1 1\n" * many, None, "1,000,000 triangles"),
    }
    for name, (start, size, limit) in files.items():
        with open(tmp_path / name, "wb") as file:
            file.write(start)
            file.truncate(size)
        before = time.process_time()
        with pytest.raises(kin.DescriptionError, match=f"limit of {limit}"):
            read_mesh(tmp_path / name)
        assert time.process_time() - before < 1


def test_without_pycollada_the_message_says_what_to_install(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "collada", None)
    with pytest.raises(kin.DescriptionError, match="python3-collada"):
        read("part.dae", dae(CUBE))


@pytest.fixture
def package(tmp_path, monkeypatch):
    """A source package, in a folder of another name, that no environment variable leads to."""
    for variable in ("AMENT_PREFIX_PATH", "ROS_PACKAGE_PATH"):
        monkeypatch.delenv(variable, raising=False)
    folder = tmp_path / "src/checkout"
    (folder / "meshes").mkdir(parents=True)
    (folder / "package.xml").write_text("<package><name>arm_description</name></package>")
    (folder / "meshes/a part.stl").touch()
    return folder


@pytest.mark.parametrize(
    "address",
    [
        "package://arm_description/meshes/a part.stl",
        " package:///arm_description//meshes/a%20part.stl\n",
        "meshes/a part.stl",
        "meshes\\a part.stl",
        "file://{}/meshes/a part.stl",
        "{}/meshes/a part.stl",
    ],
)
def test_an_address_is_followed_from_the_file_that_names_it(package, address):
    assert locate_mesh(address.format(package), package / "arm.urdf") == package / "meshes/a part.stl"


def test_a_package_is_found_through_the_environment(package, tmp_path, monkeypatch):
    address = "package://arm_description/meshes/a part.stl"
    monkeypatch.chdir(tmp_path)  # the search also looks beside the package that it is run in
    with pytest.raises(kin.DescriptionError, match=r"'arm_description' not found.*ROS_PACKAGE_PATH"):
        locate_mesh(address)
    monkeypatch.setenv("ROS_PACKAGE_PATH", str(tmp_path))
    assert locate_mesh(address) == package / "meshes/a part.stl"
    index = tmp_path / "share/ament_index/resource_index/packages"
    index.mkdir(parents=True)
    (index / "arm_description").touch()
    package.rename(tmp_path / "share/arm_description")
    monkeypatch.setenv("AMENT_PREFIX_PATH", str(tmp_path))
    assert locate_mesh(address) == tmp_path / "share/arm_description/meshes/a part.stl"


@pytest.mark.parametrize(
    "address, cause",
    [
        ("https://example.invalid/part.stl", "only local files"),
        ("meshes", "not a regular file"),
        ("pipe.stl", "not a regular file"),
        (os.devnull, "not a regular file"),
        ("gone.stl", "does not exist"),
        ("nul\0.stl", "does not exist"),
        ("long" * 2000, "does not exist"),
        ("package://../meshes/a part.stl", "not found"),
    ],
    ids=range(8),
)
def test_only_local_regular_files_are_read(package, address, cause):
    os.mkfifo(package / "pipe.stl")
    with pytest.raises(kin.DescriptionError, match=cause):
        locate_mesh(address, package / "arm.urdf")


SAMPLES = SPELLINGS | {"ell.obj": obj([ELL, ELL + 1]), "ell.dae": dae([ELL, ELL + 1])}
TOKENS = [b"", b"-1", b"0", b"9" * 30, b"1e39", b"nan", b"inf", b" ", b"\n", b"/", b"<", b'"', b"\0", b"\xff"]
PROBE = flying(kin.Obstacle("ball", sphere=0.1), [])


@fuzz
@given(st.sampled_from(sorted(SAMPLES)), st.data())
@pytest.mark.filterwarnings("ignore::kinematics_ros.KinematicsWarning", "error::RuntimeWarning")
def test_a_damaged_file_is_refused_or_gives_a_solid(read, name, data):
    content = SAMPLES[name].encode() if isinstance(SAMPLES[name], str) else SAMPLES[name]
    pieces = re.split(rb"([-\w.#]+)", content)
    for _ in range(data.draw(st.integers(1, 4))):
        at = data.draw(st.integers(0, len(pieces) - 1))
        same_size = st.binary(min_size=len(pieces[at]), max_size=len(pieces[at]))
        pieces[at] = data.draw(st.sampled_from(TOKENS) | st.sampled_from(pieces) | same_size)
    try:
        triangles = read(name, b"".join(pieces))
    except kin.DescriptionError as error:
        assert name in str(error)
    else:
        scene = PROBE.replace(obstacles=[*PROBE.obstacles, kin.Obstacle("mesh", mesh=triangles)])
        assert scene.collides([*triangles[-1, 0], 0, 0, 0])
