<?xml version="1.0" encoding="UTF-8"?>
<manifest xmlns="http://kanripo.org/ns/KRX/1.0" xml:id="Daodejing">
  <title>道德經</title>
  <description>Twelve chapters of the Daodejing in four recensions, with a translation.
    <note>A model-typed demonstration, not a citable edition.</note>
    <note>The texts were typed from memory and have not been checked against any print or manuscript. Their page labels are made up.</note>
  </description>
  <editions>
    <editionGroup type="root">
      <title>老子</title>
      <creation>
        <date notbefore="-400" notafter="-200" cert="middle">Warring States</date>
        <resp role="attributed author">Laozi 老子</resp>
      </creation>
      <edition id="heshang" format="xml/TEI" location="heshang.xml" type="interpretative" role="base" language="lzh" sigle="Heshang gong">
        <title>河上公本</title>
        <creation>
          <date notbefore="25" notafter="220" cert="low">Eastern Han</date>
        </creation>
        <description>The text that goes with the Heshang gong commentary, and its chapter titles.</description>
      </edition>
      <edition id="mawangdui" format="txt/mandoku" location="mawangdui.txt" type="documentary" language="lzh" sigle="Mawangdui">
        <title>馬王堆帛書本</title>
        <creation>
          <date notafter="-168" cert="high">Early Western Han</date>
        </creation>
        <description>A blend of the two silk manuscripts. They begin with the second half of the book, and have chapter 41 before 40 and 24 before 22.</description>
      </edition>
      <edition id="fuyi" format="txt/mandoku" location="fuyi.txt" type="documentary" language="lzh" sigle="Fu Yi">
        <title>傅奕古本</title>
        <creation>
          <date notbefore="555" notafter="639" cert="high">Early Tang</date>
          <resp role="editor">Fu Yi 傅奕</resp>
        </creation>
        <description>The “ancient text”, set like a block print in unpunctuated lines of seventeen.</description>
      </edition>
    </editionGroup>
    <editionGroup type="root+annotation">
      <title>老子道德經注</title>
      <creation>
        <date notbefore="240" notafter="249" cert="high">Wei</date>
        <resp role="commentator">Wang Bi 王弼</resp>
      </creation>
      <edition id="wangbi" format="txt/mandoku" location="wangbi.txt" type="interpretative" language="lzh" sigle="Wang Bi">
        <title>王弼注本</title>
        <description>With excerpts from the commentary.</description>
      </edition>
    </editionGroup>
    <editionGroup type="translation">
      <edition id="english" format="xml/TEI" location="english.xml" type="interpretative" language="en" sigle="model-written">
        <title>English</title>
        <description>A model-written translation of the Heshang gong text.</description>
      </edition>
    </editionGroup>
  </editions>
</manifest>
