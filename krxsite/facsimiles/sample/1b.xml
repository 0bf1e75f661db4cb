<?xml version='1.0' encoding='UTF-8'?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">
  <Description>
    <MeasurementUnit>pixel</MeasurementUnit>
    <sourceImageInformation>
      <fileName>1b.png</fileName>
    </sourceImageInformation>
  </Description>
  <Tags>
    <OtherTag ID="text" LABEL="Text"/>
    <OtherTag ID="note" LABEL="Commentary"/>
    <OtherTag ID="margin" LABEL="Margin"/>
  </Tags>
  <Layout>
    <Page ID="page" PHYSICAL_IMG_NR="1" WIDTH="1242" HEIGHT="1138">
      <PrintSpace HPOS="0" VPOS="0" WIDTH="1242" HEIGHT="1138">
        <TextBlock ID="b1" HPOS="1139" VPOS="332" WIDTH="44" HEIGHT="108">
          <TextLine ID="b1l1" TAGREFS="margin" BASEDIRECTION="ttb" HPOS="1139" VPOS="332" WIDTH="44" HEIGHT="108">
            <String CONTENT="道德經" HPOS="1139" VPOS="332" WIDTH="44" HEIGHT="108"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b2" HPOS="1058" VPOS="110" WIDTH="62" HEIGHT="918">
          <TextLine ID="b2l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="1058" VPOS="110" WIDTH="62" HEIGHT="918">
            <String CONTENT="作而不爲始生而不有爲而不恃功成不處" HPOS="1058" VPOS="110" WIDTH="62" HEIGHT="918"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b3" HPOS="986" VPOS="110" WIDTH="62" HEIGHT="432">
          <TextLine ID="b3l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="986" VPOS="110" WIDTH="62" HEIGHT="432">
            <String CONTENT="夫惟不處是以不去" HPOS="986" VPOS="110" WIDTH="62" HEIGHT="432"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b4" HPOS="914" VPOS="218" WIDTH="62" HEIGHT="162">
          <TextLine ID="b4l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="914" VPOS="218" WIDTH="62" HEIGHT="162">
            <String CONTENT="第八章" HPOS="914" VPOS="218" WIDTH="62" HEIGHT="162"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b5" HPOS="842" VPOS="110" WIDTH="62" HEIGHT="918">
          <TextLine ID="b5l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="842" VPOS="110" WIDTH="62" HEIGHT="918">
            <String CONTENT="上善若水水善利萬物而不爭居衆人之所" HPOS="842" VPOS="110" WIDTH="62" HEIGHT="918"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b6" HPOS="770" VPOS="110" WIDTH="62" HEIGHT="918">
          <TextLine ID="b6l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="770" VPOS="110" WIDTH="62" HEIGHT="918">
            <String CONTENT="惡故幾於道矣居善地心善淵與善人言善" HPOS="770" VPOS="110" WIDTH="62" HEIGHT="918"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b7" HPOS="698" VPOS="110" WIDTH="62" HEIGHT="918">
          <TextLine ID="b7l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="698" VPOS="110" WIDTH="62" HEIGHT="918">
            <String CONTENT="信政善治事善能動善時夫惟不爭故無尤" HPOS="698" VPOS="110" WIDTH="62" HEIGHT="918"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b8" HPOS="626" VPOS="110" WIDTH="62" HEIGHT="54">
          <TextLine ID="b8l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="626" VPOS="110" WIDTH="62" HEIGHT="54">
            <String CONTENT="矣" HPOS="626" VPOS="110" WIDTH="62" HEIGHT="54"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b9" HPOS="554" VPOS="218" WIDTH="62" HEIGHT="216">
          <TextLine ID="b9l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="554" VPOS="218" WIDTH="62" HEIGHT="216">
            <String CONTENT="第十一章" HPOS="554" VPOS="218" WIDTH="62" HEIGHT="216"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b10" HPOS="482" VPOS="110" WIDTH="62" HEIGHT="918">
          <TextLine ID="b10l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="482" VPOS="110" WIDTH="62" HEIGHT="918">
            <String CONTENT="三十輻共一轂當其無有車之用埏埴以爲" HPOS="482" VPOS="110" WIDTH="62" HEIGHT="918"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="b11" HPOS="410" VPOS="110" WIDTH="62" HEIGHT="918">
          <TextLine ID="b11l1" TAGREFS="text" BASEDIRECTION="ttb" HPOS="410" VPOS="110" WIDTH="62" HEIGHT="918">
            <String CONTENT="器當其無有器之用鑿户牖以爲室當其無" HPOS="410" VPOS="110" WIDTH="62" HEIGHT="918"/>
          </TextLine>
        </TextBlock>
      </PrintSpace>
    </Page>
  </Layout>
</alto>
