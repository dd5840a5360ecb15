"""The first format: the tables, and the views that are the public interface."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

APPLICATION_ID = 0x5374_6E72

VIEWS = {
    "designs": """
        SELECT d.label, d.t, d.k, d.v, d.blocks, d.small_blocks, d.large_blocks,
            CASE
                WHEN w.design_id IS NOT NULL THEN 'verified'
                WHEN d.recipe_id IS NOT NULL THEN 'constructible'
                WHEN d.known THEN 'cited'
                ELSE 'open'
            END AS status,
            d.paper_status,
            (SELECT c.name FROM recipe r JOIN construction c ON c.id = r.construction_id
                WHERE r.id = coalesce(
                    (SELECT base.id FROM recipe_ingredient i JOIN recipe base ON base.id = i.ingredient_id
                        WHERE i.recipe_id = d.recipe_id AND base.design_id = d.id),
                    d.recipe_id)) AS construction,
            w.sha256,
            CASE WHEN w.design_id IS NOT NULL THEN 'blocks/' || d.label || '.txt.gz' END AS file,
            w.text_bytes,
            coalesce(w.resolved_checked, 0) AS resolved_checked,
            coalesce(w.cyclic_checked, 0) AS cyclic_checked,
            d.mean_candidate_size, d.levenshtein_bound,
            CAST(d.blocks AS REAL) AS blocks_real,
            d.recipe_id
        FROM design d LEFT JOIN verification w ON w.design_id = d.id""",
    "design_sources": """
        SELECT d.label, c.theorem, c.case_label, s.parameters
        FROM design_source s JOIN design d ON d.id = s.design_id JOIN theorem_case c ON c.id = s.case_id""",
    "possible_exceptions": """
        SELECT e.k, e.base_v, 'S2-' || e.k || '-' || (e.base_v + 1) AS label,
            CASE WHEN w.resolved_checked THEN 'verified' ELSE e.base_status END AS base_status,
            e.settled_by, e.summary
        FROM possible_exception e
        LEFT JOIN design d ON (d.t, d.k, d.v) = (2, e.k, e.base_v + 1)
        LEFT JOIN verification w ON w.design_id = d.id""",
    "rdf_primes": "SELECT k, p, in_paper, in_table_range, witness FROM rdf_prime",
    "errata": "SELECT number, key, place, printed, corrected, evidence, labels FROM erratum",
    "theorems": "SELECT number, title, statement FROM theorem",
    "theorem_cases": "SELECT theorem, case_label, condition FROM theorem_case ORDER BY id",
    "constructions": "SELECT name, title, kind, gives, text FROM construction",
    "construction_references": """
        SELECT c.name AS construction, l.position, p.key, p.citation, p.url
        FROM construction_publication l
        JOIN construction c ON c.id = l.construction_id JOIN publication p ON p.key = l.publication_key""",
    "recipes": """
        SELECT r.id, c.name AS construction, r.parameters,
            (SELECT d.label FROM design d WHERE d.id = r.design_id) AS label
        FROM recipe r JOIN construction c ON c.id = r.construction_id""",
    "recipe_ingredients": "SELECT recipe_id, position, ingredient_id FROM recipe_ingredient",
    "build_settings": "SELECT name, value FROM build_setting",
}


def upgrade() -> None:
    op.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    _create_paper_tables()
    _create_recipe_tables()
    _create_design_tables()
    op.create_table("build_setting", _text("name", primary_key=True), _text("value"), sqlite_with_rowid=False)
    for name, query in VIEWS.items():
        op.execute(f"CREATE VIEW {name} AS {query}")


def _create_paper_tables() -> None:
    op.create_table("theorem", _integer("number", primary_key=True), _text("title"), _text("statement"))
    op.create_table(
        "theorem_case",
        _integer("id", primary_key=True),
        _integer("theorem", sa.ForeignKey("theorem.number"), nullable=True),
        _text("case_label"),
        _text("condition"),
        sa.UniqueConstraint("theorem", "case_label"),
    )
    op.create_table(
        "possible_exception",
        _integer("k", primary_key=True),
        _integer("base_v", primary_key=True),
        _text("base_status"),
        _text("settled_by", nullable=True),
        _text("summary"),
        sa.CheckConstraint("base_status IN ('open', 'cited', 'constructible')", name="base_status"),
    )
    op.create_table(
        "rdf_prime",
        _integer("k", primary_key=True),
        _integer("p", primary_key=True),
        _flag("in_paper"),
        _flag("in_table_range"),
        _text("witness"),
        sa.CheckConstraint("p % (k * (k - 1)) = 1", name="congruence"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "erratum",
        _integer("number", primary_key=True),
        *map(_text, ("key", "place", "printed", "corrected", "evidence", "labels")),
        sa.UniqueConstraint("key"),
    )


def _create_recipe_tables() -> None:
    op.create_table("publication", _text("key", primary_key=True), _text("citation"), _text("url", nullable=True))
    op.create_table(
        "construction",
        _integer("id", primary_key=True),
        *map(_text, ("name", "title", "kind", "gives", "text")),
        sa.UniqueConstraint("name"),
    )
    op.create_table(
        "construction_publication",
        _integer("construction_id", sa.ForeignKey("construction.id"), primary_key=True),
        _integer("position", primary_key=True),
        sa.Column("publication_key", sa.Text, sa.ForeignKey("publication.key"), nullable=False),
    )
    op.create_table(
        "recipe",
        _integer("id", primary_key=True),
        _integer("construction_id", sa.ForeignKey("construction.id")),
        _text("parameters"),
        _integer("design_id", sa.ForeignKey("design.id"), nullable=True),
    )
    op.create_table(
        "recipe_ingredient",
        _integer("recipe_id", sa.ForeignKey("recipe.id"), primary_key=True),
        _integer("position", primary_key=True),
        _integer("ingredient_id", sa.ForeignKey("recipe.id")),
        sa.CheckConstraint("ingredient_id < recipe_id", name="acyclic"),
        sqlite_with_rowid=False,
    )


def _create_design_tables() -> None:
    op.create_table(
        "design",
        _integer("id", primary_key=True),
        _text("label"),
        *map(_integer, "tkv"),
        # BLOB affinity keeps integers as integers, and counts past 64 bits as exact text.
        *(sa.Column(name, sa.BLOB, nullable=False) for name in ("blocks", "small_blocks", "large_blocks")),
        _text("paper_status"),
        _flag("known"),
        _text("mean_candidate_size"),
        _text("levenshtein_bound"),
        _integer("recipe_id", sa.ForeignKey("recipe.id"), nullable=True),
        sa.UniqueConstraint("label"),
        sa.CheckConstraint("2 <= t AND t <= k AND k < v", name="parameters"),
        sa.CheckConstraint("label = 'S' || t || '-' || k || '-' || v", name="label"),
        sa.CheckConstraint("paper_status IN ('claimed', 'possible exception', 'not covered')", name="paper_status"),
        sa.CheckConstraint("known IN (0, 1)", name="known"),
    )
    op.create_index("ix_design_t_k_v", "design", ["t", "k", "v"])
    op.create_table(
        "verification",
        _integer("design_id", sa.ForeignKey("design.id"), primary_key=True),
        _text("sha256"),
        _integer("text_bytes"),
        _flag("resolved_checked"),
        _flag("cyclic_checked"),
        sa.CheckConstraint("length(sha256) = 64", name="sha256"),
        sa.CheckConstraint("resolved_checked IN (0, 1) AND cyclic_checked IN (0, 1)", name="properties"),
    )
    op.create_table(
        "design_source",
        _integer("design_id", sa.ForeignKey("design.id"), primary_key=True),
        _integer("case_id", sa.ForeignKey("theorem_case.id"), primary_key=True),
        _text("parameters", primary_key=True),
        sqlite_with_rowid=False,
    )


def _integer(name: str, *keys: sa.ForeignKey, primary_key: bool = False, nullable: bool = False) -> sa.Column[int]:
    return sa.Column(name, sa.Integer, *keys, primary_key=primary_key, nullable=nullable)


def _text(name: str, *, primary_key: bool = False, nullable: bool = False) -> sa.Column[str]:
    return sa.Column(name, sa.Text, primary_key=primary_key, nullable=nullable)


def _flag(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean, nullable=False)
