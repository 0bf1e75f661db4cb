<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader><fileDesc>
<titleStmt><title>Daodejing: twelve chapters</title></titleStmt>
<publicationStmt><p>A demonstration that comes with krxsite.</p></publicationStmt>
<sourceDesc><p>Written by a language model. Not a citable edition.</p></sourceDesc>
</fileDesc></teiHeader>
<text xml:lang="en"><body>
<div><pb n="1"/>
<head><seg xml:id="english_1.0" corresp="#heshang_1.0">1. The Way</seg></head>
<p>
<seg xml:id="english_1.1" corresp="#heshang_1.1">A way that can be told</seg>
<seg xml:id="english_1.2" corresp="#heshang_1.2">is not the lasting Way.</seg>
<seg xml:id="english_1.3" corresp="#heshang_1.3">A name that can be named</seg>
<seg xml:id="english_1.4" corresp="#heshang_1.4">is not a lasting name.</seg>
<seg xml:id="english_1.5" corresp="#heshang_1.5">Nameless, it is where heaven and earth begin;</seg>
<seg xml:id="english_1.6" corresp="#heshang_1.6">named, it is the mother of all things.</seg>
<seg xml:id="english_1.7" corresp="#heshang_1.7">So be always without desire, to see its subtlety;</seg>
<seg xml:id="english_1.8" corresp="#heshang_1.8">always have desire, to see its bounds.</seg>
<seg xml:id="english_1.9" corresp="#heshang_1.9">These two come forth as one but differ in name.</seg>
<seg xml:id="english_1.10" corresp="#heshang_1.10">Both are called dark:</seg>
<seg xml:id="english_1.11" corresp="#heshang_1.11">dark, and darker still,</seg>
<seg xml:id="english_1.12" corresp="#heshang_1.12">the gate of every subtlety.</seg>
</p></div>
<div><pb n="2"/>
<head><seg xml:id="english_2.0" corresp="#heshang_2.0">2. Nourishing the self</seg></head>
<p>
<seg xml:id="english_2.1" corresp="#heshang_2.1">When all the world knows beauty as beauty,</seg>
<seg xml:id="english_2.2" corresp="#heshang_2.2">there is ugliness already;</seg>
<seg xml:id="english_2.3" corresp="#heshang_2.3">when all know the good as good,</seg>
<seg xml:id="english_2.4" corresp="#heshang_2.4">there is already what is not good.</seg>
<seg xml:id="english_2.5" corresp="#heshang_2.5">For being and its absence bear each other,</seg>
<seg xml:id="english_2.6" corresp="#heshang_2.6">hard and easy complete each other,</seg>
<seg xml:id="english_2.7" corresp="#heshang_2.7">long and short shape each other,</seg>
<seg xml:id="english_2.8" corresp="#heshang_2.8">high and low lean on each other,</seg>
<seg xml:id="english_2.9" corresp="#heshang_2.9">note and voice answer each other,</seg>
<seg xml:id="english_2.10" corresp="#heshang_2.10">before and after follow each other.</seg>
<seg xml:id="english_2.11" corresp="#heshang_2.11">So the sage dwells in work that does nothing</seg>
<seg xml:id="english_2.12" corresp="#heshang_2.12">and carries on a teaching without words.</seg>
<seg xml:id="english_2.13" corresp="#heshang_2.13">All things arise, and he turns none away.</seg>
<seg xml:id="english_2.14" corresp="#heshang_2.14">He bears them but does not own them,</seg>
<seg xml:id="english_2.15" corresp="#heshang_2.15">acts but does not presume,</seg>
<seg xml:id="english_2.16" corresp="#heshang_2.16">and when the work is done does not stay by it.</seg>
<seg xml:id="english_2.17" corresp="#heshang_2.17">Just because he does not stay,</seg>
<seg xml:id="english_2.18" corresp="#heshang_2.18">it never leaves him.</seg>
</p></div>
<div><pb n="8"/>
<head><seg xml:id="english_8.0" corresp="#heshang_8.0">8. An easy nature</seg></head>
<p>
<seg xml:id="english_8.1" corresp="#heshang_8.1">The highest good is like water.</seg>
<seg xml:id="english_8.2" corresp="#heshang_8.2">Water is good at helping all things and does not contend.</seg>
<seg xml:id="english_8.3" corresp="#heshang_8.3">It settles where people disdain to be,</seg>
<seg xml:id="english_8.4" corresp="#heshang_8.4">and so comes close to the Way.</seg>
<seg xml:id="english_8.5" corresp="#heshang_8.5">In a dwelling, what is good is the ground;</seg>
<seg xml:id="english_8.6" corresp="#heshang_8.6">in a heart, depth;</seg>
<seg xml:id="english_8.7" corresp="#heshang_8.7">in giving, kindness;</seg>
<seg xml:id="english_8.8" corresp="#heshang_8.8">in speech, good faith;</seg>
<seg xml:id="english_8.9" corresp="#heshang_8.9">in ruling, order;</seg>
<seg xml:id="english_8.10" corresp="#heshang_8.10">in work, ability;</seg>
<seg xml:id="english_8.11" corresp="#heshang_8.11">in moving, the moment.</seg>
<seg xml:id="english_8.12" corresp="#heshang_8.12">Just because it does not contend,</seg>
<seg xml:id="english_8.13" corresp="#heshang_8.13">it draws no blame.</seg>
</p></div>
<div><pb n="11"/>
<head><seg xml:id="english_11.0" corresp="#heshang_11.0">11. The use of nothing</seg></head>
<p>
<seg xml:id="english_11.1" corresp="#heshang_11.1">Thirty spokes share one hub;</seg>
<seg xml:id="english_11.2" corresp="#heshang_11.2">where there is nothing lies the use of the cart.</seg>
<seg xml:id="english_11.3" corresp="#heshang_11.3">Clay is kneaded into a pot;</seg>
<seg xml:id="english_11.4" corresp="#heshang_11.4">where there is nothing lies the use of the pot.</seg>
<seg xml:id="english_11.5" corresp="#heshang_11.5">Doors and windows are cut to make a room;</seg>
<seg xml:id="english_11.6" corresp="#heshang_11.6">where there is nothing lies the use of the room.</seg>
<seg xml:id="english_11.7" corresp="#heshang_11.7">So what is there brings profit,</seg>
<seg xml:id="english_11.8" corresp="#heshang_11.8">and what is not there makes it of use.</seg>
</p></div>
<div><pb n="22"/>
<head><seg xml:id="english_22.0" corresp="#heshang_22.0">22. Gaining by modesty</seg></head>
<p>
<seg xml:id="english_22.1" corresp="#heshang_22.1">Bend, and stay whole.</seg>
<seg xml:id="english_22.2" corresp="#heshang_22.2">Be crooked, and come straight.</seg>
<seg xml:id="english_22.3" corresp="#heshang_22.3">Be hollow, and be filled.</seg>
<seg xml:id="english_22.4" corresp="#heshang_22.4">Wear out, and be new.</seg>
<seg xml:id="english_22.5" corresp="#heshang_22.5">Have little, and gain.</seg>
<seg xml:id="english_22.6" corresp="#heshang_22.6">Have much, and be confused.</seg>
<seg xml:id="english_22.7" corresp="#heshang_22.7">So the sage holds to the One and is a pattern for the world.</seg>
<seg xml:id="english_22.8" corresp="#heshang_22.8">He does not show himself, and so is bright;</seg>
<seg xml:id="english_22.9" corresp="#heshang_22.9">does not think himself right, and so stands out;</seg>
<seg xml:id="english_22.10" corresp="#heshang_22.10">does not boast, and so has merit;</seg>
<seg xml:id="english_22.11" corresp="#heshang_22.11">is not proud, and so endures.</seg>
<seg xml:id="english_22.12" corresp="#heshang_22.12">Just because he does not contend,</seg>
<seg xml:id="english_22.13" corresp="#heshang_22.13">no one in the world can contend with him.</seg>
<seg xml:id="english_22.14" corresp="#heshang_22.14">The old saying, “Bend, and stay whole”:</seg>
<seg xml:id="english_22.15" corresp="#heshang_22.15">how could those be empty words?</seg>
<seg xml:id="english_22.16" corresp="#heshang_22.16">Wholeness does come home to him.</seg>
</p></div>
<div><pb n="24"/>
<head><seg xml:id="english_24.0" corresp="#heshang_24.0">24. Bitter favours</seg></head>
<p>
<seg xml:id="english_24.1" corresp="#heshang_24.1">On tiptoe no one stands;</seg>
<seg xml:id="english_24.2" corresp="#heshang_24.2">with legs astride no one walks.</seg>
<seg xml:id="english_24.3" corresp="#heshang_24.3">Who shows himself is not bright;</seg>
<seg xml:id="english_24.4" corresp="#heshang_24.4">who thinks himself right does not stand out;</seg>
<seg xml:id="english_24.5" corresp="#heshang_24.5">who boasts has no merit;</seg>
<seg xml:id="english_24.6" corresp="#heshang_24.6">who is proud does not endure.</seg>
<seg xml:id="english_24.7" corresp="#heshang_24.7">As the Way sees them,</seg>
<seg xml:id="english_24.8" corresp="#heshang_24.8">these are leftover food and needless deeds.</seg>
<seg xml:id="english_24.9" corresp="#heshang_24.9">Creatures tend to loathe them,</seg>
<seg xml:id="english_24.10" corresp="#heshang_24.10">so one who has the Way does not linger there.</seg>
</p></div>
<div><pb n="25"/>
<head><seg xml:id="english_25.0" corresp="#heshang_25.0">25. An image of the origin</seg></head>
<p>
<seg xml:id="english_25.1" corresp="#heshang_25.1">There is something, mingled and complete,</seg>
<seg xml:id="english_25.2" corresp="#heshang_25.2">born before heaven and earth.</seg>
<seg xml:id="english_25.3" corresp="#heshang_25.3">How silent, how empty!</seg>
<seg xml:id="english_25.4" corresp="#heshang_25.4">It stands alone and does not change;</seg>
<seg xml:id="english_25.5" corresp="#heshang_25.5">it goes all round and does not tire.</seg>
<seg xml:id="english_25.6" corresp="#heshang_25.6">It could be the mother of the world.</seg>
<seg xml:id="english_25.7" corresp="#heshang_25.7">I do not know its name,</seg>
<seg xml:id="english_25.8" corresp="#heshang_25.8">so I style it the Way.</seg>
<seg xml:id="english_25.9" corresp="#heshang_25.9">Pressed for a name, I call it great.</seg>
<seg xml:id="english_25.10" corresp="#heshang_25.10">Great means passing on,</seg>
<seg xml:id="english_25.11" corresp="#heshang_25.11">passing on means going far,</seg>
<seg xml:id="english_25.12" corresp="#heshang_25.12">going far means coming back.</seg>
<seg xml:id="english_25.13" corresp="#heshang_25.13">So the Way is great, heaven is great, earth is great, and the king is great too.</seg>
<seg xml:id="english_25.14" corresp="#heshang_25.14">Within the realm four things are great,</seg>
<seg xml:id="english_25.15" corresp="#heshang_25.15">and the king is one of them.</seg>
<seg xml:id="english_25.16" corresp="#heshang_25.16">People take after the earth,</seg>
<seg xml:id="english_25.17" corresp="#heshang_25.17">earth takes after heaven,</seg>
<seg xml:id="english_25.18" corresp="#heshang_25.18">heaven takes after the Way,</seg>
<seg xml:id="english_25.19" corresp="#heshang_25.19">and the Way after what is so of itself.</seg>
</p></div>
<div><pb n="40"/>
<head><seg xml:id="english_40.0" corresp="#heshang_40.0">40. Leaving use behind</seg></head>
<p>
<seg xml:id="english_40.1" corresp="#heshang_40.1">Turning back is how the Way moves;</seg>
<seg xml:id="english_40.2" corresp="#heshang_40.2">weakness is how the Way works.</seg>
<seg xml:id="english_40.3" corresp="#heshang_40.3">All things in the world are born of being,</seg>
<seg xml:id="english_40.4" corresp="#heshang_40.4">and being is born of nothing.</seg>
</p></div>
<div><pb n="41"/>
<head><seg xml:id="english_41.0" corresp="#heshang_41.0">41. Alike and unlike</seg></head>
<p>
<seg xml:id="english_41.1" corresp="#heshang_41.1">When the best students hear of the Way,</seg>
<seg xml:id="english_41.2" corresp="#heshang_41.2">they work hard to follow it.</seg>
<seg xml:id="english_41.3" corresp="#heshang_41.3">When middling students hear of the Way,</seg>
<seg xml:id="english_41.4" corresp="#heshang_41.4">it seems now there, now gone.</seg>
<seg xml:id="english_41.5" corresp="#heshang_41.5">When the worst students hear of the Way,</seg>
<seg xml:id="english_41.6" corresp="#heshang_41.6">they laugh out loud.</seg>
<seg xml:id="english_41.7" corresp="#heshang_41.7">If they did not laugh, it would hardly be the Way.</seg>
<seg xml:id="english_41.8" corresp="#heshang_41.8">So the sayings have it:</seg>
<seg xml:id="english_41.9" corresp="#heshang_41.9">the bright Way seems dim,</seg>
<seg xml:id="english_41.10" corresp="#heshang_41.10">the Way forward seems to retreat,</seg>
<seg xml:id="english_41.11" corresp="#heshang_41.11">the level Way seems rough.</seg>
<seg xml:id="english_41.12" corresp="#heshang_41.12">The highest virtue seems a valley,</seg>
<seg xml:id="english_41.13" corresp="#heshang_41.13">the purest white seems soiled,</seg>
<seg xml:id="english_41.14" corresp="#heshang_41.14">broad virtue seems not enough,</seg>
<seg xml:id="english_41.15" corresp="#heshang_41.15">firm virtue seems idle,</seg>
<seg xml:id="english_41.16" corresp="#heshang_41.16">plain truth seems to waver.</seg>
<seg xml:id="english_41.17" corresp="#heshang_41.17">The great square has no corners,</seg>
<seg xml:id="english_41.18" corresp="#heshang_41.18">the great vessel is finished late,</seg>
<seg xml:id="english_41.19" corresp="#heshang_41.19">the great note is faint of sound,</seg>
<seg xml:id="english_41.20" corresp="#heshang_41.20">the great image has no shape.</seg>
<seg xml:id="english_41.21" corresp="#heshang_41.21">The Way is hidden and has no name.</seg>
<seg xml:id="english_41.22" corresp="#heshang_41.22">Yet only the Way is good at lending and completing.</seg>
</p></div>
<div><pb n="42"/>
<head><seg xml:id="english_42.0" corresp="#heshang_42.0">42. How the Way transforms</seg></head>
<p>
<seg xml:id="english_42.1" corresp="#heshang_42.1">The Way bears one,</seg>
<seg xml:id="english_42.2" corresp="#heshang_42.2">one bears two,</seg>
<seg xml:id="english_42.3" corresp="#heshang_42.3">two bears three,</seg>
<seg xml:id="english_42.4" corresp="#heshang_42.4">and three bears all things.</seg>
<seg xml:id="english_42.5" corresp="#heshang_42.5">All things carry the shade and embrace the light,</seg>
<seg xml:id="english_42.6" corresp="#heshang_42.6">and blend their breaths into harmony.</seg>
<seg xml:id="english_42.7" corresp="#heshang_42.7">What people hate</seg>
<seg xml:id="english_42.8" corresp="#heshang_42.8">is to be orphaned, widowed and unfed,</seg>
<seg xml:id="english_42.9" corresp="#heshang_42.9">yet kings and dukes take these as titles.</seg>
<seg xml:id="english_42.10" corresp="#heshang_42.10">For a thing may gain by losing,</seg>
<seg xml:id="english_42.11" corresp="#heshang_42.11">or lose by gaining.</seg>
<seg xml:id="english_42.12" corresp="#heshang_42.12">What others teach</seg>
<seg xml:id="english_42.13" corresp="#heshang_42.13">I teach as well:</seg>
<seg xml:id="english_42.14" corresp="#heshang_42.14">the violent do not die a natural death.</seg>
<seg xml:id="english_42.15" corresp="#heshang_42.15">I shall make this the father of my teaching.</seg>
</p></div>
<div><pb n="80"/>
<head><seg xml:id="english_80.0" corresp="#heshang_80.0">80. Standing alone</seg></head>
<p>
<seg xml:id="english_80.1" corresp="#heshang_80.1">Let the state be small and its people few.</seg>
<seg xml:id="english_80.2" corresp="#heshang_80.2">Let there be tools that do the work of ten or a hundred, unused.</seg>
<seg xml:id="english_80.3" corresp="#heshang_80.3">Let people take death seriously and not move far.</seg>
<seg xml:id="english_80.4" corresp="#heshang_80.4">Though they have boats and carriages,</seg>
<seg xml:id="english_80.5" corresp="#heshang_80.5">they have nowhere to ride in them;</seg>
<seg xml:id="english_80.6" corresp="#heshang_80.6">though they have armour and weapons,</seg>
<seg xml:id="english_80.7" corresp="#heshang_80.7">they have nowhere to parade them.</seg>
<seg xml:id="english_80.8" corresp="#heshang_80.8">Let people go back to knotting cords.</seg>
<seg xml:id="english_80.9" corresp="#heshang_80.9">Their food tastes sweet to them,</seg>
<seg xml:id="english_80.10" corresp="#heshang_80.10">their clothes look fine,</seg>
<seg xml:id="english_80.11" corresp="#heshang_80.11">their homes are restful,</seg>
<seg xml:id="english_80.12" corresp="#heshang_80.12">their customs a delight.</seg>
<seg xml:id="english_80.13" corresp="#heshang_80.13">The next state is within sight,</seg>
<seg xml:id="english_80.14" corresp="#heshang_80.14">and its cocks and dogs can be heard,</seg>
<seg xml:id="english_80.15" corresp="#heshang_80.15">yet people grow old without going to and fro.</seg>
</p></div>
<div><pb n="81"/>
<head><seg xml:id="english_81.0" corresp="#heshang_81.0">81. Showing what is plain</seg></head>
<p>
<seg xml:id="english_81.1" corresp="#heshang_81.1">True words are not fine;</seg>
<seg xml:id="english_81.2" corresp="#heshang_81.2">fine words are not true.</seg>
<seg xml:id="english_81.3" corresp="#heshang_81.3">The good do not argue;</seg>
<seg xml:id="english_81.4" corresp="#heshang_81.4">those who argue are not good.</seg>
<seg xml:id="english_81.5" corresp="#heshang_81.5">Those who know are not learned;</seg>
<seg xml:id="english_81.6" corresp="#heshang_81.6">the learned do not know.</seg>
<seg xml:id="english_81.7" corresp="#heshang_81.7">The sage does not hoard.</seg>
<seg xml:id="english_81.8" corresp="#heshang_81.8">Having spent it on others, he has more;</seg>
<seg xml:id="english_81.9" corresp="#heshang_81.9">having given it to others, he is richer.</seg>
<seg xml:id="english_81.10" corresp="#heshang_81.10">The way of heaven is to help and do no harm;</seg>
<seg xml:id="english_81.11" corresp="#heshang_81.11">the way of the sage is to act and not contend.</seg>
</p></div>
</body></text>
</TEI>
