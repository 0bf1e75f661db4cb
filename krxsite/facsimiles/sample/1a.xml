<?xml version='1.0' encoding='UTF-8'?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">
  <Description>
    <MeasurementUnit>pixel</MeasurementUnit>
    <sourceImageInformation>
      <fileName>1a.png</fileName>
    </sourceImageInformation>
  </Description>
  <Tags>
    <OtherTag ID="text" LABEL="Text"/>
    <OtherTag ID="note" LABEL="Commentary"/>
    <OtherTag ID="margin" LABEL="Margin"/>
  </Tags>
  <Layout>
    <Page ID="page" PHYSICAL_IMG_NR="1" WIDTH="882" HEIGHT="1138">
      <PrintSpace HPOS="0" VPOS="0" WIDTH="882" HEIGHT="1138">
        <TextBlock ID="b1" HPOS="770" VPOS="218" WIDTH="62" HEIGHT="162">
          <TextLine ID="b1l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="770" VPOS="218" WIDTH="62" HEIGHT="162">
            <String CONTENT="第一章" HPOS="770" VPOS="218" WIDTH="62" HEIGHT="162"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b2" HPOS="698" VPOS="110" WIDTH="62" HEIGHT="918">
          <TextLine ID="b2l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="698" VPOS="110" WIDTH="62" HEIGHT="918">
            <String CONTENT="道可道非常道名可名非常名無名天地之" HPOS="698" VPOS="110" WIDTH="62" HEIGHT="918"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b3" HPOS="626" VPOS="110" WIDTH="62" HEIGHT="918">
          <TextLine ID="b3l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="626" VPOS="110" WIDTH="62" HEIGHT="918">
            <String CONTENT="始有名萬物之母故常無欲以觀其妙常有" HPOS="626" VPOS="110" WIDTH="62" HEIGHT="918"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b4" HPOS="554" VPOS="110" WIDTH="62" HEIGHT="918">
          <TextLine ID="b4l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="554" VPOS="110" WIDTH="62" HEIGHT="918">
            <String CONTENT="欲以觀其徼此兩者同出而異名同謂之玄" HPOS="554" VPOS="110" WIDTH="62" HEIGHT="918"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b5" HPOS="482" VPOS="110" WIDTH="62" HEIGHT="432">
          <TextLine ID="b5l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="482" VPOS="110" WIDTH="62" HEIGHT="432">
            <String CONTENT="玄之又玄衆妙之門" HPOS="482" VPOS="110" WIDTH="62" HEIGHT="432"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b6" HPOS="410" VPOS="218" WIDTH="62" HEIGHT="162">
          <TextLine ID="b6l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="410" VPOS="218" WIDTH="62" HEIGHT="162">
            <String CONTENT="第二章" HPOS="410" VPOS="218" WIDTH="62" HEIGHT="162"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b7" HPOS="338" VPOS="110" WIDTH="62" HEIGHT="918">
          <TextLine ID="b7l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="338" VPOS="110" WIDTH="62" HEIGHT="918">
            <String CONTENT="天下皆知美之爲美斯惡已皆知善之爲善" HPOS="338" VPOS="110" WIDTH="62" HEIGHT="918"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b8" HPOS="266" VPOS="110" WIDTH="62" HEIGHT="918">
          <TextLine ID="b8l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="266" VPOS="110" WIDTH="62" HEIGHT="918">
            <String CONTENT="斯不善已故有無之相生難易之相成長短" HPOS="266" VPOS="110" WIDTH="62" HEIGHT="918"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b9" HPOS="194" VPOS="110" WIDTH="62" HEIGHT="918">
          <TextLine ID="b9l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="194" VPOS="110" WIDTH="62" HEIGHT="918">
            <String CONTENT="之相形高下之相傾音聲之相和前後之相" HPOS="194" VPOS="110" WIDTH="62" HEIGHT="918"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b10" HPOS="122" VPOS="110" WIDTH="62" HEIGHT="918">
          <TextLine ID="b10l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="122" VPOS="110" WIDTH="62" HEIGHT="918">
            <String CONTENT="隨是以聖人處無爲之事行不言之教萬物" HPOS="122" VPOS="110" WIDTH="62" HEIGHT="918"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b11" HPOS="59" VPOS="332" WIDTH="44" HEIGHT="108">
          <TextLine ID="b11l1" TAGREFS="margin" BASEDIRECTION="ttb" HPOS="59" VPOS="332" WIDTH="44" HEIGHT="108">
            <String CONTENT="道德經" HPOS="59" VPOS="332" WIDTH="44" HEIGHT="108"/>
          </TextLine>
        </TextBlock>
      </PrintSpace>
    </Page>
  </Layout>
</alto>
