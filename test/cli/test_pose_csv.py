import math
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kinematics_ros as kin
from kinematics_ros.cli.pose_csv import read_pose_csv

CLEAN = "x,y,z,roll,pitch,yaw\n0.5,-0.1,0.9,0,1.5,-3\n0.25,0,1,0.5,0,0\n"
VALUES = np.array([[0.5, -0.1, 0.9, 0, 1.5, -3], [0.25, 0, 1, 0.5, 0, 0]])
HEADER, FIRST, SECOND = CLEAN.splitlines()


def read(folder, content, angle=1.0):
    path = folder / "poses.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_pose_csv(str(path), angle)


SAVED = {
    "clean": CLEAN,
    "bom and crlf": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": '"'
    + CLEAN.strip().replace(",", '","').replace(".", ",").replace("\n", '"\n"')
    + '"',
    "aligned with spaces": CLEAN.replace(",", "   "),
    "capitals and padding": CLEAN.upper().replace(",", " , "),
    "title and empty rows": f"Seam 2, in x and y,,\n\n{HEADER}\n,,,,,\n{FIRST}\n# a comment\n{SECOND}\n\n",
    "header as a comment": "# " + CLEAN,
    "trailing delimiters": CLEAN.replace("\n", ",\n"),
    "typeset minus": CLEAN.replace("-", "\N{MINUS SIGN}"),
    "labels": f'name,{HEADER}\n#1,{FIRST}\n"two,\nlines",{SECOND}\n',
    "two files joined": f"{HEADER}\n{FIRST}\n{HEADER}\n{SECOND}\n",
    "order and units": "yaw,Pitch [rad],roll,Z (cm),y_mm,x/m\n-3,1.5,0,90,-100,.5\n0,0,5e-1,100,0,+0.25",
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("way", SAVED)
def test_however_it_was_saved_the_poses_are_the_same(tmp_path, way):
    _, columns = read(tmp_path, SAVED[way])
    np.testing.assert_allclose(np.hstack([columns["xyz"], columns["rpy"]]), VALUES)


def test_a_unit_in_the_heading_beats_the_default(tmp_path):
    _, columns = read(tmp_path, "phi (°),theta,psi (rad)\n90,90,1\n", angle=math.radians(1))
    np.testing.assert_allclose(columns["zyz"], [[math.pi / 2, math.pi / 2, 1]])


def test_the_fields_of_a_ros_pose_are_matched_by_name(tmp_path):
    names = [f"pose.position.{axis}" for axis in "xyz"] + [f"pose.orientation.{axis}" for axis in "wxyz"]
    _, columns = read(tmp_path, ",".join(names) + "\n1,2,3,7,4,5,6\n")
    assert (columns["xyz"].tolist(), columns["quat"].tolist()) == ([[1, 2, 3]], [[4, 5, 6, 7]])


def test_lines_are_numbered_as_in_an_editor(tmp_path):
    assert read(tmp_path, SAVED["title and empty rows"])[0] == [5, 7]


def test_columns_that_may_have_been_meant_are_not_dropped_in_silence(tmp_path):
    with pytest.warns(kin.KinematicsWarning, match="ignoring the columns 'rx', 'ry', 'rz'"):
        read(tmp_path, "x,y,z,rx,ry,rz\n1,2,3,4,5,6\n")


@pytest.mark.parametrize(
    "content, words",
    [
        ("", "no header"),
        (f"{FIRST}\n{CLEAN}", "no header"),
        (HEADER, "no pose under the header"),
        ("x,y\n1,2", "no column 'z'"),
        ("x,y,z,x\n1,2,3,4", "two columns for x"),
        ("x (deg),y,z\n1,2,3", "takes m, cm, mm, in"),
        (f"{HEADER},qx,qy,qz,qw\n", "keep one"),
        ("x,y,z\n1,2,3\n1,,3", "line 3: y is missing"),
        ("name,x,y,z\na,1,2,3\nTotal,1,2,3", "line 3: 'Total' looks like a summary"),
        ("x,y,z\n1,2", "line 2: z is missing"),
        ("x,y,z\n1,2,nan", "line 2: z is 'nan'"),
        ("x,y,z\n1,2,1e999", "line 2: z is '1e999'"),
        ("x,y,z\n1,2,3\n#N/A,2,3", "line 3: x is '#N/A'"),
        ("x,y,z\n0,5,0,1,0,9", "separate the columns by semicolons"),
        ("x;y;z\n1,250;0.5;3", "use one decimal mark"),
        ("x (mm);y (mm);z (mm)\n1,250;300;0", "write 1250 or 1,2500"),
        ("x (mm);y (mm);z (mm)\n1.250;300;0", "write 1250 or 1.2500"),
        ('x,y,z,note\n1,2,3,"open\n4,5,6,\n', "line 2: .*quote"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(tmp_path, content, words):
    with pytest.raises(kin.InvalidInputError, match=f"poses.csv, .*{words}"):
        read(tmp_path, content)


PIECES = st.sampled_from([*',;\t| "#.-e\n\r\0', "x", "qw", "(mm)", "1", "999", "\ufeff", "°", "²", HEADER])


@settings(derandomize=True, deadline=None, max_examples=300, database=None)
@given(st.lists(st.tuples(st.integers(0, len(CLEAN)), st.integers(0, 3), PIECES), max_size=5))
def test_a_damaged_file_gives_finite_poses_or_a_clear_error(tmp_path_factory, edits):
    text = CLEAN
    for at, cut, piece in edits:
        text = text[:at] + piece + text[at + cut :]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", kin.KinematicsWarning)
            lines, columns = read(tmp_path_factory.getbasetemp(), text)
    except kin.InvalidInputError as error:
        assert "poses.csv" in str(error)
    else:
        assert all(len(values) == len(lines) and np.isfinite(values).all() for values in columns.values())
