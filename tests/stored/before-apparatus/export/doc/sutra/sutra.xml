<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><p><lb n="0001a01"/><app><lem>唐</lem><rdg wit="【宋】"/></app>三藏法師玄奘譯
<lb n="0001a02"/>觀自在菩薩，行深般若波羅密多時，照見五蘊皆空。</p></body></text></TEI>
