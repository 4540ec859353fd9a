"""Reads alignments and partition files."""

import io
import re
from collections import Counter
from pathlib import Path

from Bio import AlignIO
from Bio.Nexus.Nexus import NexusError

Alignment = dict[str, str]
"""Sequences in upper case, by taxon, in the order of their file."""


class InputError(Exception):
    """Something that the user must mend. The message names the file."""


def read_text(path: Path) -> str:
    content = path.read_bytes()
    try:
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").strip() + "\n"


def formats_of(text: str) -> list[str]:
    """The formats that a text may be in, to try in turn. There are none if it is no alignment."""
    if text.startswith(">"):
        return ["fasta"]
    if text[:6].upper() == "#NEXUS":
        return ["nexus"]
    return ["phylip-relaxed", "phylip", "phylip-sequential"] if re.match(r"\d+\s+\d+\s", text) else []


def read_alignment(path: Path) -> Alignment:
    text = read_text(path)
    causes = []
    for name in formats_of(text):
        try:
            records = [(record.id, str(record.seq).upper()) for record in AlignIO.read(io.StringIO(text), name)]
        except (ValueError, NexusError, IndexError) as error:
            causes.append(str(error))
            continue
        # The NEXUS reader renames a second taxon of the same name.
        [(taxon, count)] = Counter(
            re.sub(r"\.copy\d*$", "", taxon).replace(" ", "_") for taxon, _ in records
        ).most_common(1)
        if count > 1:
            raise InputError(f"{path}: taxon '{taxon}' occurs twice")
        if name.startswith("phylip") and len(records[0][1]) != int(text.split(maxsplit=2)[1]):
            causes.append(f"the rows have {len(records[0][1])} sites, which is not what the first line says")
            continue
        return dict(records)
    raise InputError(f"{path}: {causes[0] if causes else 'this is not a FASTA, PHYLIP or NEXUS alignment'}")


def read_partitions(path: Path, sites: int) -> list[tuple[str, list[int]]]:
    """Each gene's sites, from zero: from NEXUS `charset a = 1-9;` or RAxML's `WAG, a = 1-9`."""
    text = re.sub(r"\[[^\]]*\]", "", read_text(path))
    if re.search(r"\bcharset\s", text, re.IGNORECASE):
        entries = re.findall(r"\bcharset\s+([^=]+)=([^;]+);", text, re.IGNORECASE)
    else:
        lines = [line for line in text.splitlines() if line.strip() and not line.startswith("#")]
        entries = [(line.partition("=")[0].rpartition(",")[2], line.partition("=")[2]) for line in lines]
    genes = [(name.strip().strip("'\""), parse_sites(ranges, sites)) for name, ranges in entries]
    for (name, chosen), (_, ranges) in zip(genes, entries, strict=True):
        if not chosen:
            raise InputError(f"{path}: the sites of '{name}' must be ranges within 1-{sites}, not '{ranges.strip()}'")
    return genes


def parse_sites(text: str, sites: int) -> list[int]:
    """`1-9\\3, 12 20-.` as positions from zero; empty if the text is anything else, or out of range."""
    chosen: list[int] = []
    for item in re.sub(r"\s*([-\\/])\s*", r"\1", text).replace(",", " ").split():
        match = re.fullmatch(r"(\d+)(?:-(\d+|\.)(?:[\\/]([1-9]\d*))?)?", item)
        if not match:
            return []
        first, last = int(match[1]), sites if match[2] == "." else int(match[2] or match[1])
        if not 1 <= first <= last <= sites:
            return []
        chosen.extend(range(first - 1, last, int(match[3] or 1)))
    return chosen


def windows(count: int, sites: int) -> list[tuple[str, list[int]]]:
    """Consecutive windows of equal length, give or take a site."""
    return [(f"w{i + 1:03}", list(range(sites * i // count, sites * (i + 1) // count))) for i in range(count)]
