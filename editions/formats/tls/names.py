"""TLS's names for what we call otherwise."""

from editions.text.lexicon.fields import Kind

TEI, TLS = "http://www.tei-c.org/ns/1.0", "http://hxwd.org/ns/1.0"
# For what TLS has no way to say. Its own programs pass over these attributes.
OURS = "urn:x-krxsite:tls"

DIVISIONS = {
    "concept": Kind.CONCEPT,
    "syn-func": Kind.FUNCTION,
    "sem-feat": Kind.FEATURE,
    "rhet-dev": Kind.DEVICE,
}
UPWARD = {"hypernymy": "kind_of", "see": "see_also", "antonymy": "opposite_of"}
DOWNWARD = {"taxonymy": "kind_of", "mereonymy": "part_of"}
CONTRAST = "old-chinese-criteria"
READINGS = {"zh-Latn-x-pinyin": "pinyin", "zh-x-mc": "middle", "zh-x-oc": "old"}
RELATIONS = {
    "Ant": "antonym",
    "Conv": "converse",
    "Epithet": "epithet",
    "Synon": "synonym",
    "Contrast": "contrast",
    "Assoc": "associated",
}
STATUSES = {"1": "public-domain", "2": "licensed", "3": "reserved", "4": "unclear"}
ROLES = {"translator": "translation", "creator": "comments"}
ADDED, APPROVE, COMMENT, DELETE = "added", "approve", "change", "delete"
