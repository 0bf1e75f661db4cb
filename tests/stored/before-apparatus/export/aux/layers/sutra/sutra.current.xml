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
<idno type="edition">sutra</idno>
</publicationStmt>
<sourceDesc>
<bibl type="base" n="1" corresp="sutra.base-1.xml"><idno type="digest">9f1cde1602a5e9ced377b41723c9a3fa85172df24de9d9062f3152a90165b295</idno><date when="2026-12-21T16:04:47.355048Z"/></bibl>
</sourceDesc>
</fileDesc>
<encodingDesc><variantEncoding method="double-end-point" location="external"/></encodingDesc>
<revisionDesc>
<change xml:id="_r1" n="1" when="2026-12-21T16:04:50.212368Z" source="sutra.base-1.xml"><name type="author">student</name><name type="approver">professor</name></change>
<change xml:id="_r2" n="2" when="2026-12-21T16:04:50.289485Z" source="sutra.base-1.xml"><name type="author">student</name><name type="approver">professor</name></change>
</revisionDesc>
</teiHeader>
<text><body><ab>
<app xml:id="djzgo7ldpu7s" type="correction" change="#_r1" resp="#_p1" n="1" from="sutra.base-1.xml#right(xpointer(//lb[@n='0001a02']/following::text()[1]/point()[11]))" to="sutra.base-1.xml#left(xpointer(//lb[@n='0001a02']/following::text()[1]/point()[12]))"><rdg>蜜</rdg><note type="quote">密</note></app>
<note xml:id="cwnq7xr7c6ia" type="note" change="#_r2" resp="#_p1" n="2" target="sutra.base-1.xml#right(xpointer(//lb[@n='0001a02']/following::text()[1]/point()[16]))" targetEnd="sutra.base-1.xml#left(xpointer(//lb[@n='0001a02']/following::text()[1]/point()[18]))">The five aggregates</note>
</ab></body></text>
</TEI>
