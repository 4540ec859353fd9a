"""Download a public data set that the project may not redistribute, or take a local copy of it."""

import argparse
import hashlib
import io
import shutil
import sys
import tempfile
import urllib.request
import zipfile
from dataclasses import dataclass
from pathlib import Path

GITHUB = "https://raw.githubusercontent.com"


@dataclass(frozen=True)
class DataSet:
    url: str
    sha256: str
    credit: str


DATA_SETS = {
    "song2012": DataSet(
        f"{GITHUB}/smirarab/ASTRAL/78e0551213effff03bd4590616b2e54a7f4d3375/main/test_data/bs-trees.zip",
        "576abef4c7801eec15871bb0cfcbfbcc2168d9f10b35619d01500d08fb8b9431",
        "Song et al. 2012, PNAS 109:14942; bootstrap trees by the authors of ASTRAL",
    ),
    "microsporidia": DataSet(
        f"{GITHUB}/drenal/cat-pmsf-paper/a0b7cba30705d8883692fafdd7a55de5cf6d552f/datasets/microsporidia.phy",
        "9d128b0e06e6a22fcf70fc7dd1d797dd833f4ce6614de164963a7694d012921a",
        "the supermatrix distributed with doi:10.1093/sysbio/syad013",
    ),
}

SONG_FILE = "RAxML_bootstrap.allbs"


def obtain(data_set: DataSet, local: Path | None) -> bytes:
    """The data set's file, if it has the pinned checksum."""
    if local:
        content = local.read_bytes()
    else:
        with urllib.request.urlopen(data_set.url, timeout=60) as response:
            content = response.read()
    found = hashlib.sha256(content).hexdigest()
    if found != data_set.sha256:
        raise ValueError(f"{local or data_set.url} has SHA-256 {found}, and not {data_set.sha256}")
    return content


def song_genes(archive: bytes) -> dict[str, bytes]:
    """From `424genes/7/raxmlboot.gtrgamma/RAxML_bootstrap.allbs` to `007.nwk`."""
    with zipfile.ZipFile(io.BytesIO(archive)) as files:
        members = (name.split("/") for name in files.namelist())
        wanted = [parts for parts in members if parts[0] == "424genes" and parts[-1] == SONG_FILE]
        return {f"{parts[1]:0>3}.nwk": files.read("/".join(parts)) for parts in wanted}


def files_of(name: str, local: Path | None) -> dict[str, bytes]:
    if name == "song2012" and local and local.is_dir():
        print("a folder has no pinned checksum; results/song2012/study.json has one for each file", file=sys.stderr)
        return {path.name: path.read_bytes() for path in local.glob("*.nwk")}
    content = obtain(DATA_SETS[name], local)
    return song_genes(content) if name == "song2012" else {f"{name}.phy": content}


def fetch(name: str, local: Path | None, downloads: Path) -> int:
    """Replaces the data set's folder once all its files are at hand, and returns their number."""
    files = files_of(name, local)
    if not files:
        raise ValueError(f"{local} holds no trees")
    downloads.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=downloads) as scratch:
        staged = Path(scratch, name)
        staged.mkdir()
        for file, content in files.items():
            (staged / file).write_bytes(content)
        shutil.rmtree(downloads / name, ignore_errors=True)
        staged.rename(downloads / name)
    return len(files)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=DATA_SETS)
    parser.add_argument("copy", nargs="?", type=Path, help="a local copy; for song2012 also a folder of NNN.nwk")
    parser.add_argument("--into", type=Path, default=Path("downloads"), help="default: %(default)s")
    args = parser.parse_args()
    try:
        count = fetch(args.name, args.copy, args.into)
    except (OSError, ValueError) as error:
        sys.exit(f"error: {error}\n  help: fetch {DATA_SETS[args.name].url} by other means, and name the copy")
    print(f"{args.into / args.name}: {count} file(s). Credit: {DATA_SETS[args.name].credit}.")


if __name__ == "__main__":
    main()
