<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader>
<fileDesc>
<titleStmt>
<title>Approved changes</title>
<respStmt xml:id="_p1"><resp>annotator</resp><name>student</name></respStmt>
</titleStmt>
<publicationStmt>
<distributor>krxsite</distributor>
<idno type="krx-layer" subtype="current">current</idno>
<idno type="work">W</idno>
<idno type="edition">stone</idno>
</publicationStmt>
<sourceDesc>
<bibl type="base" n="1" corresp="stone.base-1.xml"><idno type="digest">e9242532b7254bc3af0754cda81d1b86434d386a8d4cb50998cd28a079985915</idno><date when="2026-12-21T16:04:47.358912Z"/></bibl>
</sourceDesc>
</fileDesc>
<encodingDesc><variantEncoding method="double-end-point" location="external"/></encodingDesc>
<revisionDesc>
<change xml:id="_r1" n="1" when="2026-12-21T16:04:50.310406Z" source="stone.base-1.xml"><name type="author">student</name><name type="approver">professor</name></change>
</revisionDesc>
</teiHeader>
<text><body><ab>
<note xml:id="xzbhh4tv72me" type="note" change="#_r1" resp="#_p1" n="7" target="stone.base-1.xml#right(xpointer(//lb[@n='1']/following::text()[1]/point()[3]))" targetEnd="stone.base-1.xml#left(xpointer(//lb[@n='1']/following::text()[1]/point()[10]))">The shades</note>
</ab></body></text>
</TEI>
