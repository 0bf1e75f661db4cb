<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader>
<fileDesc>
<titleStmt><title>sutra</title></titleStmt>
<publicationStmt><p>The base text of some annotation layers.</p></publicationStmt>
<sourceDesc><bibl type="base" n="1"><idno type="edition">sutra</idno><idno type="digest">9f1cde1602a5e9ced377b41723c9a3fa85172df24de9d9062f3152a90165b295</idno></bibl></sourceDesc>
</fileDesc>
<encodingDesc><p>Pointers count characters from a milestone on. Each code point is one character and so is each g; white space and pc are not counted.</p></encodingDesc>
</teiHeader>
<text><body><ab>
<lb n="0001a01"/>唐三藏法師玄奘譯
<lb n="0001a02"/>觀自在菩薩<pc>，</pc>行深般若波羅密多時<pc>，</pc>照見五蘊皆空<pc>。</pc>
</ab></body></text>
</TEI>
