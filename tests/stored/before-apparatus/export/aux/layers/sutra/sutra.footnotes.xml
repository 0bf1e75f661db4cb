<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader>
<fileDesc>
<titleStmt>
<title>The source’s footnotes</title>
</titleStmt>
<publicationStmt>
<distributor>krxsite</distributor>
<idno type="krx-layer" subtype="source">footnotes</idno>
<idno type="work">W</idno>
<idno type="edition">sutra</idno>
</publicationStmt>
<sourceDesc>
<bibl type="base" n="1" corresp="sutra.base-1.xml"><idno type="digest">9f1cde1602a5e9ced377b41723c9a3fa85172df24de9d9062f3152a90165b295</idno><date when="2026-12-21T16:04:47.355048Z"/></bibl>
</sourceDesc>
</fileDesc>
<encodingDesc><variantEncoding method="double-end-point" location="external"/></encodingDesc>
<revisionDesc>
<change xml:id="_r1" n="1" when="2026-12-21T16:04:47.355048Z" source="sutra.base-1.xml"><note type="summary">The footnotes of version 1</note></change>
</revisionDesc>
</teiHeader>
<text><body><ab>
<note xml:id="s6533dd0e93bd93d" type="note" change="#_r1" n="1" target="sutra.base-1.xml#right(xpointer(//lb[@n='0001a01']/following::text()[1]/point()[0]))" targetEnd="sutra.base-1.xml#left(xpointer(//lb[@n='0001a01']/following::text()[1]/point()[1]))">【宋】: —</note>
</ab></body></text>
</TEI>
