import pytest
from alignment import InputError, read_alignment, read_partitions, windows
from settings import settle

EXPECTED = {"Alder": "ACGTAC", "Birch_pale": "ACGT-C"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        ">Alder a tree\nacg\ntac\n>Birch_pale\nACGT-C\n",
        " 2 6\r\nAlder ACGTAC\r\nBirch_pale  ACGT-C\r\n",
        "2 6\nAlder ACG\nBirch_pale ACG\n\nTAC\nT-C\n",
        "2 6\nAlder     ACGTAC\nBirch_paleACGT-C\n",
        "#NEXUS\nbegin data; dimensions ntax=2 nchar=6; format datatype=dna gap=-;\n"
        "matrix\nAlder ACGTAC\nBirch_pale ACGT-C\n; end;",
    ],
)
def test_every_format_reads_the_same(tmp_path, text, encoding):
    (tmp_path / "gene").write_bytes(text.encode(encoding))
    assert read_alignment(tmp_path / "gene") == EXPECTED


@pytest.mark.parametrize(
    ("text", "cause"),
    [(">A\nAC\n>A\nAC\n", "occurs twice"), (">A\nAC\n>B\nA\n", "same length"), ("2 6\nA ACG\nB ACG\n", "3 sites")],
)
def test_a_broken_alignment_is_named(tmp_path, text, cause):
    (tmp_path / "gene").write_text(text)
    with pytest.raises(InputError, match=f"gene: .*{cause}"):
        read_alignment(tmp_path / "gene")


@pytest.mark.parametrize(
    "text", ["begin sets; [x]\ncharset a = 1-3 9;\nCHARSET 'b' = 4 - .\\3; end;", "WAG, a = 1-3, 9\nDNA,b=4-10\\3\n"]
)
def test_partitions(tmp_path, text):
    (tmp_path / "genes").write_text(text)
    assert read_partitions(tmp_path / "genes", 10) == [("a", [0, 1, 2, 8]), ("b", [3, 6, 9])]
    with pytest.raises(InputError, match="within 1-8"):
        read_partitions(tmp_path / "genes", 8)


def test_windows_cover_every_site_once():
    assert windows(3, 8) == [("w001", [0, 1]), ("w002", [2, 3, 4]), ("w003", [5, 6, 7])]


@pytest.mark.parametrize(
    ("config", "cause"),
    [
        ({"alignments": "."}, "'out' is a required"),
        ({"out": "o", "alignments": ".", "replicats": 5}, "replicats"),
        ({"out": "o", "alignments": ".", "min_coverage": 50}, "min_coverage"),
        ({"out": "o", "supermatrix": "."}, "one of partitions and windows"),
        ({"out": "o", "alignments": "absent"}, "absent is not there"),
    ],
)
def test_a_bad_config_is_named(tmp_path, config, cause):
    with pytest.raises(InputError, match=cause):
        settle(config, tmp_path / "config.yaml")
