<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader>
<fileDesc>
<titleStmt><title>stone</title></titleStmt>
<publicationStmt><p>The base text of some annotation layers.</p></publicationStmt>
<sourceDesc><bibl type="base" n="1"><idno type="edition">stone</idno><idno type="digest">e9242532b7254bc3af0754cda81d1b86434d386a8d4cb50998cd28a079985915</idno></bibl></sourceDesc>
</fileDesc>
<encodingDesc><p>Pointers count characters from a milestone on. Each code point is one character and so is each g; white space and pc are not counted.</p></encodingDesc>
</teiHeader>
<text><body><ab>
<lb n="1"/><pc>[</pc>Dis<pc>] </pc>Manibus 
<lb n="2"/>uixit annos □□□ in pace
</ab></body></text>
</TEI>
