from editions.lexicon.models.articles import Article, Change, Link, Spelling
from editions.lexicon.models.attestations import Attestation, Review

__all__ = ["Article", "Attestation", "Change", "Link", "Review", "Spelling"]
