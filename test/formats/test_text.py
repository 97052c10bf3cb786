import codecs
import os

import pytest
from descriptions import ARM

import kinematics_ros as kin
from kinematics_ros.formats.text import read_text

pytestmark = pytest.mark.filterwarnings("error::kinematics_ros.errors.KinematicsWarning")

TEXT = ARM.replace("shoulder", "épaule")


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{TEXT}'


SAVED = {
    "UTF-8 with a mark": TEXT.encode("utf-8-sig"),
    "two marks": codecs.BOM_UTF8 + TEXT.encode("utf-8-sig"),
    "UTF-16": declared("UTF-16").encode("utf-16"),
    "UTF-16 that still says UTF-8": codecs.BOM_UTF16_BE + declared("UTF-8").encode("utf-16-be"),
    "UTF-16 LE without a mark": TEXT.encode("utf-16-le"),
    "UTF-16 BE without a mark": TEXT.encode("utf-16-be"),
    "UTF-32": TEXT.encode("utf-32"),
    "Latin-1": declared("ISO-8859-1").encode("latin-1"),
    "Mac Roman after a blank line": b"\n" + declared("macintosh").encode("mac-roman"),
    "UTF-8 that still says Latin-1": declared("ISO-8859-1").encode(),
    "CRLF": TEXT.replace("\n", "\r\n").encode(),
    "CR": TEXT.replace("\n", "\r").encode(),
    "end-of-file mark": TEXT.encode() + b"\x1a",
}


@pytest.mark.parametrize("suffix", [".urdf", ".xacro"])
@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_a_file_reads_the_same_however_it_was_saved(data, suffix, save, assert_same_chain):
    robot = kin.load_robot(save("my arm" + suffix, data))
    assert_same_chain(robot.chain(), kin.parse_urdf(TEXT).chain())
    assert "encoding" not in robot.urdf


@pytest.mark.parametrize("text", [TEXT, declared("UTF-8"), declared("no-such-thing"), declared("hex")])
def test_an_unstated_code_page_is_guessed_with_a_warning(text, save):
    with pytest.warns(kin.KinematicsWarning, match=r"line [34]: .*Windows-1252"):
        assert kin.load_robot(save("arm.urdf", text.encode("latin-1"))).joint_names[0] == "épaule"


def test_a_stray_byte_leaves_the_rest_of_a_utf8_file_intact(save):
    with pytest.warns(kin.KinematicsWarning, match="line 1: "):
        assert kin.load_robot(save("arm.urdf", b"<!-- 90\xb0 -->" + TEXT.encode())).joint_names[0] == "épaule"


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"PK\x03\x04\x00\x00\xff", "not a text file"), (TEXT.encode("utf-16")[:-1], "damaged")],
)
def test_what_is_not_text_is_refused(data, cause, save, refusal):
    assert cause in refusal(save("arm.urdf", data))


def test_a_missing_file_a_folder_and_a_silent_pipe_are_refused(tmp_path, refusal):
    os.mkfifo(tmp_path / "pipe.urdf")
    assert "No such file" in refusal(tmp_path / "gone.urdf")
    assert "Is a directory" in refusal(tmp_path)
    assert "empty" in refusal(tmp_path / "pipe.urdf")


def test_the_caller_chooses_the_size_limit_and_the_error(save):
    path = save("poses.csv", "1;2\r\n")
    assert read_text(path, max_bytes=5) == "1;2\n"
    with pytest.raises(kin.InvalidInputError, match="larger than the limit"):
        read_text(path, max_bytes=4, error=kin.InvalidInputError)
