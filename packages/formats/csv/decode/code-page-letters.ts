// What text in each code page is made of, the commonest letters first. The lists need only be roughly right.

/** The letters outside ASCII of each language, or group of similar ones. */
const WESTERN = [
  'üäöß',
  'éèàêçôîâùûëïœ',
  'óíáéñúü',
  'ãçáéíóõêúâôà',
  'àèòùéìóíçïúü',
  'äåöéü',
  'øåæé',
  'ëéïèöüó',
  'áíðóæöúþéý',
];
const CENTRAL = ['íáěéřčýžšůňúťďó', 'áíčýéžšúľťňôóďäĺŕ', 'łęąóżśćńź', 'áéóöőíüúű', 'čšžćđ', 'ăţşîâ'];
const CYRILLIC = [
  'оаеинтрслвкмдпуяыгбзчьйхжшюцщэфёъ',
  'аоніиврестклудмпязьбгчхцйжюшїєщфґ',
  'аиоенрстјкувдлмпгзбшчцћжњљхђфџ',
];

export interface CodePage {
  name: string;
  /** How unusual it is, in bits. */
  rarity: number;
  /** Latin letters mix with ASCII in a word, and those of other scripts do not. */
  script: 'latin' | 'alphabet' | 'ideographs';
  languages: readonly string[];
  /** Of a two-byte code page, the range of first bytes that holds the characters in everyday use. */
  everyday?: readonly [number, number];
}

const JAPANESE =
  '日本人名前年月大中一田山東京都市町村区県府川国会社号番金額数量品商価格単合計時間分部上下子野藤井木佐小高松原島所住電話氏性別男女円売入出行先地新生業長定用者内容備考注文支払店北南西阪語';
const CHINESE =
  '的一是不了在人有我他这中大来上国个到说们为子和你地出道也时年得就那要下以生会自着去之过家学对可里后小么心多天而能好都然没日于起还发成事只作当想看文无开手十用主行方又如前所本见经头面公同三已老从动两长名姓城市金额数量价格号码期品产单位部门地址电话性别男女北京海广州深圳张王李刘陈杨黄赵吴周省区县编类型称合计备注销售客户订语尔斯亚拉西南东';
const TRADITIONAL =
  '的一是不了在人有我他這中大來上國個到說們為子和你地出道也時年得就那要下以生會自著去之過家學對可裡後小麼心多天而能好都然沒日於起還發成事只作當想看文無開手十用主行方又如前所本見經頭面公同三已老從動兩長名姓城市金額數量價格號碼期品產單位部門地址電話性別男女台臺北高雄新張王李劉陳楊黃林吳區縣編類型稱合計備註銷售客戶訂語爾斯亞拉西南東';
const KOREAN =
  '이다의는에을를하가고지서한로기사도리자인시대수정일어아나부상전주소제구국성해스보원있적장동라그들으은만과명름금액번호날짜월년울산경김박최강조윤임영민철희진현우준미연품량격단계합화용신문공개학교회업관비여남오유재내트드르니마카코파';

export const CODE_PAGES: readonly CodePage[] = [
  { name: 'windows-1252', rarity: 0, script: 'latin', languages: WESTERN },
  { name: 'windows-1250', rarity: 2.5, script: 'latin', languages: CENTRAL },
  { name: 'windows-1254', rarity: 3, script: 'latin', languages: ['ıüşçğöİâî'] },
  { name: 'windows-1257', rarity: 4.5, script: 'latin', languages: ['ėšųžįūąčę', 'āēīšūņļžķģč', 'äõüöšž'] },
  { name: 'iso-8859-2', rarity: 6, script: 'latin', languages: CENTRAL },
  { name: 'macintosh', rarity: 5, script: 'latin', languages: WESTERN },
  { name: 'cp850', rarity: 5, script: 'latin', languages: WESTERN },
  { name: 'cp852', rarity: 8, script: 'latin', languages: CENTRAL },
  { name: 'windows-1251', rarity: 2, script: 'alphabet', languages: CYRILLIC },
  { name: 'koi8-r', rarity: 7, script: 'alphabet', languages: CYRILLIC },
  { name: 'cp866', rarity: 6, script: 'alphabet', languages: CYRILLIC },
  { name: 'iso-8859-5', rarity: 10, script: 'alphabet', languages: CYRILLIC },
  { name: 'windows-1253', rarity: 5, script: 'alphabet', languages: ['αοιετνρσκηπμλυςίόάέδγήωχθύφβώξζψϊΐϋ'] },
  { name: 'iso-8859-7', rarity: 8, script: 'alphabet', languages: ['αοιετνρσκηπμλυςίόάέδγήωχθύφβώξζψϊΐϋ'] },
  { name: 'windows-1255', rarity: 5, script: 'alphabet', languages: ['יוהלארתמבנשדקסםעחפכטןגצזךףץ'] },
  { name: 'windows-1256', rarity: 5, script: 'alphabet', languages: ['اليمونرتبةدسعهكفقحجأشطصإىخزغضذثئءآظؤپکگچژ'] },
  {
    name: 'windows-874',
    rarity: 5,
    script: 'alphabet',
    languages: ['านรอกเ่มง้ัียลวิดสทตะบปคหแพขจไชืใุูโ็์ำถผึศซษณธภญฟฐฉฮฝฤ๊๋ฎฏฑฒฆฬฌๆฯ'],
  },
  { name: 'shift_jis', rarity: 3, script: 'ideographs', languages: [JAPANESE], everyday: [0x88, 0x98] },
  { name: 'euc-jp', rarity: 7, script: 'ideographs', languages: [JAPANESE], everyday: [0xb0, 0xcf] },
  { name: 'gb18030', rarity: 3, script: 'ideographs', languages: [CHINESE], everyday: [0xb0, 0xd7] },
  { name: 'big5', rarity: 4, script: 'ideographs', languages: [TRADITIONAL], everyday: [0xa4, 0xc6] },
  { name: 'euc-kr', rarity: 4, script: 'ideographs', languages: [KOREAN], everyday: [0xb0, 0xc8] },
];
