"""XML as ROS's C++ parser tolerates it, read with bounded work and without entities."""

import re
from xml.etree import ElementTree
from xml.parsers import expat

from kinematics_ros.errors import DescriptionError
from kinematics_ros.model.bounds import MAX_XML_DEPTH, MAX_XML_ELEMENTS

# Each alternative also ends at the end of the text, so that an unclosed one is scanned only once.
_SUSPECTS = re.compile(r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!#?\w+;)", re.DOTALL)
_DECLARATION = re.compile(r"<\?xml\s[^<>]{0,200}\?>")


class Element(ElementTree.Element):
    """An element that knows where it stands in its file."""

    line = 0
    prologue = ""  # of the root, when read whole: the text before it


def well_formed(text: str) -> str:
    """Mend what people write and strict parsers refuse, keeping the line numbers.

    That is `--` inside a comment, a bare `&`, and anything before the declaration. The declaration
    loses its encoding, which no longer applies to decoded text.
    """
    text = _SUSPECTS.sub(_mend, text, count=MAX_XML_ELEMENTS)
    text, declarations = _DECLARATION.subn(lambda match: "\n" * match[0].count("\n"), text, count=1)
    return '<?xml version="1.0"?>' + text if declarations else text


def parse_xml(text: str, where: str, whole: bool = False) -> Element:
    """The root of well-formed `text`. Prefixes need not be bound.

    It has tags, attributes and bare text only, unless `whole` asks for layout and comments too.
    Raises DescriptionError, starting with `where`.
    """
    parser = expat.ParserCreate()
    stack = [Element("document")]
    count = 0

    def refuse(problem: str) -> DescriptionError:
        return DescriptionError(f"{where}, line {parser.CurrentLineNumber}: {problem}")

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        count += 1
        if count > MAX_XML_ELEMENTS:
            raise refuse(f"more than the limit of {MAX_XML_ELEMENTS:,} XML elements")
        if len(stack) > MAX_XML_DEPTH:
            raise refuse(f"elements are nested deeper than the limit of {MAX_XML_DEPTH}")
        element = Element(tag, attributes)
        element.line = parser.CurrentLineNumber
        if whole and len(stack) == 1:
            element.prologue = text.encode()[: parser.CurrentByteIndex].decode()
        stack[-1].append(element)
        stack.append(element)

    def doctype(name: str, system_id: str | None, public_id: str | None, has_subset: int) -> None:
        if system_id is not None or has_subset:
            raise refuse("entities and DTDs are not read; remove the <!DOCTYPE> and write the values out")

    def characters(data: str) -> None:
        parent = stack[-1]
        if len(parent):
            parent[-1].tail = (parent[-1].tail or "") + data
        else:
            parent.text = (parent.text or "") + data

    def words(data: str) -> None:
        stack[-1].text = stack[-1].text or data.strip() or None

    parser.buffer_text, parser.buffer_size = True, len(text) + 1
    parser.CharacterDataHandler = characters if whole else words
    if whole:
        parser.CommentHandler = lambda data: stack[-1].append(ElementTree.Comment(data))
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: stack.pop()
    parser.StartDoctypeDeclHandler = doctype
    if not text.strip():
        raise DescriptionError(f"{where}: the description is empty")
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        inside = f" inside <{stack[-1].tag:.60}> of line {stack[-1].line}" if len(stack) > 1 else ""
        raise refuse(f"not valid XML{inside}: {expat.ErrorString(error.code)}") from None
    except UnicodeError:
        raise DescriptionError(f"{where}: the text holds characters that are not valid Unicode") from None
    return children(stack[0])[0]


def children(parent: Element, tag: str | None = None) -> list[Element]:
    """The direct children, or those with one tag."""
    return [child for child in parent if isinstance(child, Element) and tag in (None, child.tag)]


def _mend(match: re.Match[str]) -> str:
    text = match[0]
    if text == "&":
        return "&amp;"
    if text.startswith("<!--") and text.endswith("-->"):
        return "<!--" + text[4:-3].replace("--", "==").removesuffix("-") + "-->"
    return text
