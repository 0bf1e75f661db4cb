# The demo's lexicon, annotations and comments. All of it is model-written, and none is citable.
concepts:
  ABSTRACT: {definition: What cannot be seen or touched.}
  NATURE: {definition: "The whole of what is there without people’s doing."}
  ACT: {definition: To do something.}
  WAY:
    definition: The course by which something goes, or ought to.
    kind_of: [ABSTRACT]
    contrast: |
      1. Dào 道 is the general word, from a road to the order of the whole world.
      2. Jìng 徑 is a short cut, and often a wrong one.
      3. Shù 術 is a way as a technique that can be learnt.
  NAME: {definition: The word by which a thing is known., kind_of: [ABSTRACT]}
  SPEAK:
    definition: To put into words.
    kind_of: [ACT]
    contrast: |
      1. Yán 言 is to speak of one’s own accord, and also what is said.
      2. Dào 道 is to tell of something, and takes the topic as its object.
      3. Wèi 謂 is to call something by a name.
  CALL: {definition: To give a name to., kind_of: [SPEAK]}
  CONTEND: {definition: To try to get what another wants too., kind_of: [ACT]}
  CONSTANT: {definition: Not changing with time., kind_of: [ABSTRACT]}
  EXIST: {definition: To be there., kind_of: [ABSTRACT]}
  LACK: {definition: Not to have., kind_of: [ABSTRACT], opposite_of: [EXIST]}
  HEAVEN: {definition: The sky., part_of: [NATURE]}
  EARTH: {definition: The ground beneath the sky., part_of: [NATURE]}
  WATER: {definition: The liquid of rivers and rain., part_of: [NATURE]}
  DARK: {definition: "Too deep to be seen into.", kind_of: [ABSTRACT]}
functions:
  n: A noun.
  nab: An abstract noun.
  vadN: A verb that qualifies a noun.
  vtoN: A transitive verb with a noun as its object.
  vi: An intransitive verb.
features:
  passive: Its subject undergoes the action.
  figurative: Not in its literal meaning.
devices:
  PARALLELISM: Two or more clauses have the same structure.
  ANTANACLASIS: A word is repeated in another sense.
words:
  道 WAY: {forms: [道], pinyin: dào}
  道 SPEAK: {forms: [道], pinyin: dào}
  言 SPEAK: {forms: [言], pinyin: yán}
  名 NAME: {forms: [名], pinyin: míng}
  名 CALL: {forms: [名], pinyin: míng}
  謂 CALL: {forms: [謂], pinyin: wèi}
  常 CONSTANT: {forms: [常], pinyin: cháng}
  有 EXIST: {forms: [有], pinyin: yǒu}
  無 LACK: {forms: [無], pinyin: wú}
  天 HEAVEN: {forms: [天], pinyin: tiān}
  地 EARTH: {forms: [地], pinyin: dì}
  水 WATER: {forms: [水], pinyin: shuǐ}
  玄 DARK: {forms: [玄], pinyin: xuán}
  爭 CONTEND: {forms: [爭], pinyin: zhēng}
# Each place is a phrase of the Heshang Gong edition, and which occurrence of the word it is.
senses:
  - {word: 道 WAY, function: nab, gloss: "a way of acting, a doctrine", at: [[1.1, 1]]}
  - {word: 道 WAY, function: nab, feature: figurative, gloss: "the Way, by which all things go", at: [[1.2, 1], [8.4, 1]]}
  - {word: 道 SPEAK, function: vtoN, feature: passive, gloss: be told, at: [[1.1, 2]]}
  - {word: 言 SPEAK, function: vi, gloss: use words, at: [[2.12, 1]]}
  - {word: 名 NAME, function: n, gloss: a name, at: [[1.3, 1], [1.4, 1], [1.5, 1], [1.6, 1], [1.9, 1]]}
  - {word: 名 CALL, function: vtoN, feature: passive, gloss: be named, at: [[1.3, 2]]}
  - {word: 謂 CALL, function: vtoN, gloss: call something by a name, at: [[1.10, 1], [22.14, 1]]}
  - {word: 常 CONSTANT, function: vadN, gloss: "lasting, unchanging", at: [[1.2, 1], [1.4, 1]]}
  - {word: 有 EXIST, function: vtoN, gloss: have, at: [[1.6, 1], [1.8, 1]]}
  - {word: 無 LACK, function: vtoN, gloss: be without, at: [[1.5, 1], [1.7, 1], [8.13, 1]]}
  - {word: 無 LACK, function: nab, gloss: "what is not there, the empty space", at: [[11.2, 1], [11.8, 1]]}
  - {word: 天 HEAVEN, function: n, gloss: "the sky, paired with the earth", at: [[1.5, 1]]}
  - {word: 地 EARTH, function: n, gloss: "the earth, paired with the sky", at: [[1.5, 1]]}
  - {word: 水 WATER, function: n, gloss: water, at: [[8.1, 1], [8.2, 1]]}
  - {word: 玄 DARK, function: vi, feature: figurative, gloss: be beyond understanding, at: [[1.10, 1], [1.11, 2]]}
  - {word: 爭 CONTEND, function: vi, gloss: compete, at: [[8.2, 1], [8.12, 1], [22.12, 1]]}
relations:
  - [有 EXIST, antonym, 無 LACK]
  - [天 HEAVEN, contrast, 地 EARTH]
  - [常 CONSTANT, epithet, 道 WAY]
rhetoric:
  - {device: ANTANACLASIS, at: [1.1], note: "First the noun, then the verb."}
  - {device: PARALLELISM, at: [1.1, 1.4], note: What is said of ways is said again of names.}
comments:
  1.1: The first 道 is any way that people teach. The second is a verb, to tell.
  1.2: The silk texts have 恆 for 常, which was put in its place to avoid an emperor’s name.
  1.5: Some pause after 無, and make “nothing” the name of the beginning.
  1.7: Here too some pause earlier, after 無.
  8.1: Water is the book’s chief image for strength that does not resist.
  11.2: The hub is of use because it is hollow.
