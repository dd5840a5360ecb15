"""Reading any block file. The content, not the name, says how it is packed and which format it has."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import replace
from typing import IO, Any

from catalog.errors import Question
from catalog.files.encodings import decode_text
from catalog.files.workbooks import is_workbook, read_workbook
from catalog.formats.listing import BlockFile, Listing, UnreadableFile, shown
from catalog.formats.reading.choice import NoBlocks, read_ordinary_text
from catalog.formats.reading.extrep_xml import read_extrep
from catalog.formats.reading.gap_records import read_gap
from catalog.formats.reading.json_objects import read_json
from catalog.formats.reading.literal import NO_BLOCKS
from catalog.formats.reading.options import Options, question, some_of
from catalog.formats.reading.plain_numbers import SMALL_BYTES, plain_format, read_plain

_UNPACKERS: dict[bytes, Callable[[IO[bytes]], Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_AS_TEXT = "copy the blocks into a text file"
_OTHER_FORMATS = {
    rb"%PDF": f"a PDF; {_AS_TEXT}",
    rb"\{\\rtf": f"an RTF document; {_AS_TEXT}",
    rb"(?i)\s*<(?:!doctype html|html|table)": f"a web page; {_AS_TEXT}",
    rb"\x89PNG|\xff\xd8\xff|GIF8": "a picture, not a text file; type the blocks, one a line",
    rb"\x93NUMPY": "a NumPy array; export it with numpy.savetxt",
    rb"MATLAB \d|\x89HDF": "a MATLAB or HDF5 file; export the blocks as CSV",
    rb"RD[AX]\d\n|X\n\0\0": "R data; export the blocks with write.csv",
    rb"x\x9c|\x80[\x02-\x05]": "a saved Sage or Python object; print its blocks to a text file",
    rb"(?s).{257}ustar|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd": "an archive; unpack it, and give the file of blocks",
}
_OPENING_COMMENTS = re.compile(r"(?:[ \t]*+(?:(?:#(?![A-Z/0]{3,5}[!?]|N/A)|//|%|```).*+)?\n)*+")
_STRUCTURED = (
    (re.compile(r'\s*+[\[\s]*+\{(?=\s*+")(?s:.*?)"\s*+(?i:blocks|classes)\s*+"\s*+:\s*+[\[{]'), read_json),
    (re.compile(r"\s*+<(?:[?!]|[A-Za-z][\w:.-]*+(?:/?>|\s++[\w:]++=))"), read_extrep),
    (re.compile(r"(?:[^#rB]++|#.*+|\B[rB]|r(?!ec\s*+\()|B(?!lockDesign\s*+\(\s*+\d))*+[rB]"), read_gap),
)
_ACTS = re.compile(r"[\[\]{}()<>:=]|/\*|(?i:mod)")
_ORDINARY_TEXT_COST = 10  # Ordinary text takes about this many times the memory of plain numbers.
_NEXT_LIMIT = 4  # The whole size is unknown, so the advice is this many times the limit.
_BYTES_AT_ONCE = 1 << 24


def read_block_file(stream: IO[bytes], name: str, options: Options) -> BlockFile:
    """Read one of the six formats, a workbook or ordinary text, packed or not."""
    try:
        data = _unpacked(_read_at_most(stream, options.max_bytes), options.max_bytes)
        for magic, what in _OTHER_FORMATS.items():
            if re.match(magic, data):
                raise UnreadableFile(f"it is {what}")
        if is_workbook(data):
            file = _read_sheets(data, name, options)
        elif options.sheet:
            raise UnreadableFile("it is no workbook; leave out --sheet")
        else:
            plain = None if options.skip_lines else read_plain(data, options)
            file = plain or _read_text(decode_text(data, name).text, options)
        if not file.designs:
            raise UnreadableFile(NO_BLOCKS)
        for number, design in enumerate(file.designs, 1):
            if not len(design.blocks.points):
                raise UnreadableFile(f"design {number} has no blocks" if file.designs[1:] else NO_BLOCKS)
    except (UnreadableFile, Question) as error:
        has_advice = "; " in str(error)
        error.args = (f"{name}: {error}" + ("" if has_advice else "; correct that, or export the file again"),)
        raise
    return file


def _read_text(text: str, options: Options) -> BlockFile:
    kept = text
    if skipped := options.skip_lines:
        lines = list(enumerate(text.split("\n"), 1))
        if max(skipped) > len(lines):
            raise UnreadableFile(f"it has no line {max(skipped)} to skip; correct --skip-lines")
        kept = "\n".join("" if at in skipped else line for at, line in lines)
        # A skipped line may still name the columns, but it opens no bracket or comment, and states nothing.
        text = "\n".join("" if at in skipped and _ACTS.search(line) else line for at, line in lines)
    file = _read_structured(kept, options) or read_plain(data := kept.encode(), options)
    if file:
        asked = [f"these lines were skipped, as asked: {some_of(skipped)}"] if skipped else []
        return file._replace(notes=[*asked, *file.notes])
    cost, plain = _ORDINARY_TEXT_COST * len(text), plain_format(data)
    if cost > options.max_bytes and (len(data) > SMALL_BYTES or not plain):
        answers = {"each line is a block": ("--layout", "rows")} if plain and not options.layout else {}
        answers["there is memory for it"] = ("--max-bytes", str(cost))
        raise question("it is too long for ordinary text", answers)
    file = read_ordinary_text(text, options)
    return file._replace(format_name=plain or "txt") if file.format_name == "txt" else file


def _read_structured(text: str, options: Options) -> BlockFile | None:
    """JSON, XML or GAP, unless a separator says that it is to be read as ordinary text."""
    opening = found[0] if (found := _OPENING_COMMENTS.match(text)) else ""
    body = "\n" * opening.count("\n") + text[len(opening) :] if opening else text
    for pattern, reader in () if options.separator else _STRUCTURED:
        if pattern.match(body):
            if replace(options, skip_lines=frozenset(), one_design=False, literal=False, sheet=None).arguments():
                raise UnreadableFile("its format says how the blocks lie; leave out the options about the layout")
            return reader(body.replace("```", ""))
    return None


def _read_sheets(data: bytes, name: str, options: Options) -> BlockFile:
    """Each sheet is read as the text that copying it gives, so its lines are its rows."""
    designs: list[Listing] = []
    notes = []
    sheets = read_workbook(data, name)
    if options.sheet not in (None, *(sheet.title for sheet in sheets)):
        answers = {f"{shown(sheet.title)} is meant": ("--sheet", sheet.title) for sheet in sheets}
        raise question(f"it has no sheet {shown(str(options.sheet))}", answers)
    for sheet in sheets:
        where = f"sheet {shown(sheet.title)}"
        if sheet.title != options.sheet if options.sheet else not sheet.visible:
            notes.append(f"{where} {'' if sheet.visible else 'is hidden and '}was not read")
            continue
        text = "\n".join("\t".join(" ".join(cell.split()) for cell in row) for row in sheet.read())
        try:
            file = _read_text(text, replace(options, sheet=sheet.title if sheets[1:] else None))
        except (UnreadableFile, Question) as error:
            if isinstance(error, NoBlocks) and sheets[1:] and not options.sheet:
                notes.append(f"{where} holds no blocks")
                continue
            error.args = (f"{where}: {error}",)
            raise
        numbers = range(len(designs) + 1, len(designs) + len(file.designs) + 1)
        notes += [f"{where} holds design {some_of(numbers)}"] if sheets[1:] else []
        designs += file.designs
        notes += [f"in {where}, {note}" if sheets[1:] else note for note in file.notes]
    return BlockFile("workbook", designs, notes)


def _unpacked(data: bytes, max_bytes: int) -> bytes:
    try:
        for magic, unpacker in _UNPACKERS.items():
            if data.startswith(magic):
                return _read_at_most(unpacker(io.BytesIO(data)), max_bytes)
        if data.startswith(b"PK") and zipfile.is_zipfile(io.BytesIO(data)):
            return _only_member(data, max_bytes)
    except (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile):
        raise UnreadableFile("the packed file is damaged or cut short, or needs a password; get a new copy") from None
    return data


def _only_member(data: bytes, max_bytes: int) -> bytes:
    """The one file in a zip archive. A workbook is such an archive too, and stays as it is."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [name for name in archive.namelist() if not name.endswith("/") and not name.startswith("__MACOSX/")]
        if any(name.startswith(("word/", "ppt/")) for name in names):
            raise UnreadableFile(f"it is a Word or PowerPoint document; {_AS_TEXT}")
        if "[Content_Types].xml" in names or "content.xml" in names or any(name.startswith("xl") for name in names[1:]):
            return data
        if len(names) != 1:
            raise UnreadableFile(f"it is a zip archive of {len(names)} files; unpack it, and give the file of blocks")
        with archive.open(names[0]) as member:
            return _read_at_most(member, max_bytes)


def _read_at_most(stream: IO[bytes], max_bytes: int) -> bytes:
    content = io.BytesIO()
    while chunk := stream.read(_BYTES_AT_ONCE):
        content.write(chunk)
        if content.tell() > max_bytes:
            more = ("--max-bytes", str(_NEXT_LIMIT * max_bytes))
            raise question(f"it holds more than {max_bytes:,} bytes", {"there is memory to try that much": more})
    return content.getvalue()
