<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader><fileDesc>
<titleStmt><title>河上公本</title></titleStmt>
<publicationStmt><p>A demonstration that comes with krxsite.</p></publicationStmt>
<sourceDesc><p>Typed by a language model from memory. Not a citable edition.</p></sourceDesc>
</fileDesc></teiHeader>
<text xml:lang="lzh"><body>
<div><pb n="1"/>
<head><seg xml:id="heshang_1.0">體道第一</seg></head>
<p>
<seg xml:id="heshang_1.1">道可道，</seg>
<seg xml:id="heshang_1.2">非常道。</seg>
<seg xml:id="heshang_1.3">名可名，</seg>
<seg xml:id="heshang_1.4">非常名。</seg>
<seg xml:id="heshang_1.5">無名，天地之始；</seg>
<seg xml:id="heshang_1.6">有名，萬物之母。</seg>
<seg xml:id="heshang_1.7">故常無欲，以觀其妙；</seg>
<seg xml:id="heshang_1.8">常有欲，以觀其徼。</seg>
<seg xml:id="heshang_1.9">此兩者同出而異名，</seg>
<seg xml:id="heshang_1.10">同謂之玄。</seg>
<seg xml:id="heshang_1.11">玄之又玄，</seg>
<seg xml:id="heshang_1.12">眾妙之門。</seg>
</p></div>
<div><pb n="2"/>
<head><seg xml:id="heshang_2.0">養身第二</seg></head>
<p>
<seg xml:id="heshang_2.1">天下皆知美之為美，</seg>
<seg xml:id="heshang_2.2">斯惡已；</seg>
<seg xml:id="heshang_2.3">皆知善之為善，</seg>
<seg xml:id="heshang_2.4">斯不善已。</seg>
<seg xml:id="heshang_2.5">故有無相生，</seg>
<seg xml:id="heshang_2.6">難易相成，</seg>
<seg xml:id="heshang_2.7">長短相形，</seg>
<seg xml:id="heshang_2.8">高下相傾，</seg>
<seg xml:id="heshang_2.9">音聲相和，</seg>
<seg xml:id="heshang_2.10">前後相隨。</seg>
<seg xml:id="heshang_2.11">是以聖人處無為之事，</seg>
<seg xml:id="heshang_2.12">行不言之教。</seg>
<seg xml:id="heshang_2.13">萬物作焉而不辭，</seg>
<seg xml:id="heshang_2.14">生而不有，</seg>
<seg xml:id="heshang_2.15">為而不恃，</seg>
<seg xml:id="heshang_2.16">功成而弗居。</seg>
<seg xml:id="heshang_2.17">夫唯弗居，</seg>
<seg xml:id="heshang_2.18">是以不去。</seg>
</p></div>
<div><pb n="8"/>
<head><seg xml:id="heshang_8.0">易性第八</seg></head>
<p>
<seg xml:id="heshang_8.1">上善若水。</seg>
<seg xml:id="heshang_8.2">水善利萬物而不爭，</seg>
<seg xml:id="heshang_8.3">處眾人之所惡，</seg>
<seg xml:id="heshang_8.4">故幾於道。</seg>
<seg xml:id="heshang_8.5">居善地，</seg>
<seg xml:id="heshang_8.6">心善淵，</seg>
<seg xml:id="heshang_8.7">與善仁，</seg>
<seg xml:id="heshang_8.8">言善信，</seg>
<seg xml:id="heshang_8.9">正善治，</seg>
<seg xml:id="heshang_8.10">事善能，</seg>
<seg xml:id="heshang_8.11">動善時。</seg>
<seg xml:id="heshang_8.12">夫唯不爭，</seg>
<seg xml:id="heshang_8.13">故無尤。</seg>
</p></div>
<div><pb n="11"/>
<head><seg xml:id="heshang_11.0">無用第十一</seg></head>
<p>
<seg xml:id="heshang_11.1">三十輻共一轂，</seg>
<seg xml:id="heshang_11.2">當其無，有車之用。</seg>
<seg xml:id="heshang_11.3">埏埴以為器，</seg>
<seg xml:id="heshang_11.4">當其無，有器之用。</seg>
<seg xml:id="heshang_11.5">鑿戶牖以為室，</seg>
<seg xml:id="heshang_11.6">當其無，有室之用。</seg>
<seg xml:id="heshang_11.7">故有之以為利，</seg>
<seg xml:id="heshang_11.8">無之以為用。</seg>
</p></div>
<div><pb n="22"/>
<head><seg xml:id="heshang_22.0">益謙第二十二</seg></head>
<p>
<seg xml:id="heshang_22.1">曲則全，</seg>
<seg xml:id="heshang_22.2">枉則直，</seg>
<seg xml:id="heshang_22.3">窪則盈，</seg>
<seg xml:id="heshang_22.4">弊則新，</seg>
<seg xml:id="heshang_22.5">少則得，</seg>
<seg xml:id="heshang_22.6">多則惑。</seg>
<seg xml:id="heshang_22.7">是以聖人抱一為天下式。</seg>
<seg xml:id="heshang_22.8">不自見，故明；</seg>
<seg xml:id="heshang_22.9">不自是，故彰；</seg>
<seg xml:id="heshang_22.10">不自伐，故有功；</seg>
<seg xml:id="heshang_22.11">不自矜，故長。</seg>
<seg xml:id="heshang_22.12">夫唯不爭，</seg>
<seg xml:id="heshang_22.13">故天下莫能與之爭。</seg>
<seg xml:id="heshang_22.14">古之所謂曲則全者，</seg>
<seg xml:id="heshang_22.15">豈虛言哉？</seg>
<seg xml:id="heshang_22.16">誠全而歸之。</seg>
</p></div>
<div><pb n="24"/>
<head><seg xml:id="heshang_24.0">苦恩第二十四</seg></head>
<p>
<seg xml:id="heshang_24.1">跂者不立，</seg>
<seg xml:id="heshang_24.2">跨者不行。</seg>
<seg xml:id="heshang_24.3">自見者不明，</seg>
<seg xml:id="heshang_24.4">自是者不彰，</seg>
<seg xml:id="heshang_24.5">自伐者無功，</seg>
<seg xml:id="heshang_24.6">自矜者不長。</seg>
<seg xml:id="heshang_24.7">其於道也，</seg>
<seg xml:id="heshang_24.8">曰餘食贅行。</seg>
<seg xml:id="heshang_24.9">物或惡之，</seg>
<seg xml:id="heshang_24.10">故有道者不處也。</seg>
</p></div>
<div><pb n="25"/>
<head><seg xml:id="heshang_25.0">象元第二十五</seg></head>
<p>
<seg xml:id="heshang_25.1">有物混成，</seg>
<seg xml:id="heshang_25.2">先天地生。</seg>
<seg xml:id="heshang_25.3">寂兮寥兮，</seg>
<seg xml:id="heshang_25.4">獨立而不改，</seg>
<seg xml:id="heshang_25.5">周行而不殆，</seg>
<seg xml:id="heshang_25.6">可以為天下母。</seg>
<seg xml:id="heshang_25.7">吾不知其名，</seg>
<seg xml:id="heshang_25.8">字之曰道，</seg>
<seg xml:id="heshang_25.9">強為之名曰大。</seg>
<seg xml:id="heshang_25.10">大曰逝，</seg>
<seg xml:id="heshang_25.11">逝曰遠，</seg>
<seg xml:id="heshang_25.12">遠曰反。</seg>
<seg xml:id="heshang_25.13">故道大，天大，地大，王亦大。</seg>
<seg xml:id="heshang_25.14">域中有四大，</seg>
<seg xml:id="heshang_25.15">而王居其一焉。</seg>
<seg xml:id="heshang_25.16">人法地，</seg>
<seg xml:id="heshang_25.17">地法天，</seg>
<seg xml:id="heshang_25.18">天法道，</seg>
<seg xml:id="heshang_25.19">道法自然。</seg>
</p></div>
<div><pb n="40"/>
<head><seg xml:id="heshang_40.0">去用第四十</seg></head>
<p>
<seg xml:id="heshang_40.1">反者道之動，</seg>
<seg xml:id="heshang_40.2">弱者道之用。</seg>
<seg xml:id="heshang_40.3">天下萬物生於有，</seg>
<seg xml:id="heshang_40.4">有生於無。</seg>
</p></div>
<div><pb n="41"/>
<head><seg xml:id="heshang_41.0">同異第四十一</seg></head>
<p>
<seg xml:id="heshang_41.1">上士聞道，</seg>
<seg xml:id="heshang_41.2">勤而行之；</seg>
<seg xml:id="heshang_41.3">中士聞道，</seg>
<seg xml:id="heshang_41.4">若存若亡；</seg>
<seg xml:id="heshang_41.5">下士聞道，</seg>
<seg xml:id="heshang_41.6">大笑之。</seg>
<seg xml:id="heshang_41.7">不笑不足以為道。</seg>
<seg xml:id="heshang_41.8">故建言有之：</seg>
<seg xml:id="heshang_41.9">明道若昧，</seg>
<seg xml:id="heshang_41.10">進道若退，</seg>
<seg xml:id="heshang_41.11">夷道若類，</seg>
<seg xml:id="heshang_41.12">上德若谷，</seg>
<seg xml:id="heshang_41.13">大白若辱，</seg>
<seg xml:id="heshang_41.14">廣德若不足，</seg>
<seg xml:id="heshang_41.15">建德若偷，</seg>
<seg xml:id="heshang_41.16">質真若渝。</seg>
<seg xml:id="heshang_41.17">大方無隅，</seg>
<seg xml:id="heshang_41.18">大器晚成，</seg>
<seg xml:id="heshang_41.19">大音希聲，</seg>
<seg xml:id="heshang_41.20">大象無形。</seg>
<seg xml:id="heshang_41.21">道隱無名。</seg>
<seg xml:id="heshang_41.22">夫唯道善貸且成。</seg>
</p></div>
<div><pb n="42"/>
<head><seg xml:id="heshang_42.0">道化第四十二</seg></head>
<p>
<seg xml:id="heshang_42.1">道生一，</seg>
<seg xml:id="heshang_42.2">一生二，</seg>
<seg xml:id="heshang_42.3">二生三，</seg>
<seg xml:id="heshang_42.4">三生萬物。</seg>
<seg xml:id="heshang_42.5">萬物負陰而抱陽，</seg>
<seg xml:id="heshang_42.6">沖氣以為和。</seg>
<seg xml:id="heshang_42.7">人之所惡，</seg>
<seg xml:id="heshang_42.8">唯孤寡不穀，</seg>
<seg xml:id="heshang_42.9">而王公以為稱。</seg>
<seg xml:id="heshang_42.10">故物或損之而益，</seg>
<seg xml:id="heshang_42.11">或益之而損。</seg>
<seg xml:id="heshang_42.12">人之所教，</seg>
<seg xml:id="heshang_42.13">我亦教之：</seg>
<seg xml:id="heshang_42.14">強梁者不得其死。</seg>
<seg xml:id="heshang_42.15">吾將以為教父。</seg>
</p></div>
<div><pb n="80"/>
<head><seg xml:id="heshang_80.0">獨立第八十</seg></head>
<p>
<seg xml:id="heshang_80.1">小國寡民，</seg>
<seg xml:id="heshang_80.2">使有什伯人之器而不用，</seg>
<seg xml:id="heshang_80.3">使民重死而不遠徙。</seg>
<seg xml:id="heshang_80.4">雖有舟輿，</seg>
<seg xml:id="heshang_80.5">無所乘之；</seg>
<seg xml:id="heshang_80.6">雖有甲兵，</seg>
<seg xml:id="heshang_80.7">無所陳之。</seg>
<seg xml:id="heshang_80.8">使民復結繩而用之。</seg>
<seg xml:id="heshang_80.9">甘其食，</seg>
<seg xml:id="heshang_80.10">美其服，</seg>
<seg xml:id="heshang_80.11">安其居，</seg>
<seg xml:id="heshang_80.12">樂其俗。</seg>
<seg xml:id="heshang_80.13">鄰國相望，</seg>
<seg xml:id="heshang_80.14">雞狗之聲相聞，</seg>
<seg xml:id="heshang_80.15">民至老不相往來。</seg>
</p></div>
<div><pb n="81"/>
<head><seg xml:id="heshang_81.0">顯質第八十一</seg></head>
<p>
<seg xml:id="heshang_81.1">信言不美，</seg>
<seg xml:id="heshang_81.2">美言不信。</seg>
<seg xml:id="heshang_81.3">善者不辯，</seg>
<seg xml:id="heshang_81.4">辯者不善。</seg>
<seg xml:id="heshang_81.5">知者不博，</seg>
<seg xml:id="heshang_81.6">博者不知。</seg>
<seg xml:id="heshang_81.7">聖人不積，</seg>
<seg xml:id="heshang_81.8">既以為人己愈有，</seg>
<seg xml:id="heshang_81.9">既以與人己愈多。</seg>
<seg xml:id="heshang_81.10">天之道，利而不害；</seg>
<seg xml:id="heshang_81.11">聖人之道，為而不爭。</seg>
</p></div>
</body></text>
</TEI>
