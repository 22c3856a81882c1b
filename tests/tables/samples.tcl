# Patterns and lists, with the pieces that their rows are made of. rows.tcl describes the fields.
# They differ in what decides how kmp searches: size, script, letter case and number of keywords.

set latin {"the " "of " "one " "river, " "mill" " " ". " "x" "R&D " "née " "<b>" "\n"}
set plainLatin {"the " "of " "one " "river, " "mill" " " ". " "x"}
set cyrillic {"и " "дом " "река, " "не" " " ". " "Я "}
set han {"这是" "我们" "的" "。" "，" "天" " " "a"}

set stringSamples [dict create \
    "a word" [dict create keywords kiss filler $latin spellings {
        kiss " kiss " KISS Kiß "\u212Aiss" kíss "ki\u0301ss\u0301" ki\u00ADss ｋｉｓｓ k.i-ss kiſſ kisses
        unkiss kis kikissss
    }] \
    "a letter" [dict create keywords a filler $plainLatin spellings {a " a " A á Å ª aa æ}] \
    "a pattern that overlaps itself" [dict create keywords abab filler $plainLatin spellings {
        abab " abab " ababab ABabAB aba abababab aabaabb ábab ababbab
    }] \
    "a phrase of 22 bytes" [dict create keywords {{strong black coffee, 2}} filler $latin spellings {
        "strong black coffee, 2" "STRONG Black Coffee, 2" "ﬆrong  black\ncoﬀee, ²" "strong black coffee, 3"
        "strong blac\u212A coffée, 2" "strongblack coffee2" "strong black coffee, 22"
    }] \
    "a phrase of 41 bytes" [dict create keywords {{to be or not to be or not to be, he asked}} \
        filler $plainLatin spellings {
        "to be or not to be or not to be, he asked" "To be or not to be or not to be, he aſKed"
        "to be or not to be or not to be or not to be, he asked" "to be or not to be or not to be, he askes"
        "to bé or not to be or  not to be, he asked"
    }] \
    "a Russian word" [dict create keywords ёлов filler $cyrillic spellings {
        ёлов " ёлов " ЁЛОВ елов "е\u0308лов" "ёл\u1C82\u1C80" ёло ё-лов ёловый
    }] \
    "a Chinese word" [dict create keywords 广告 filler $han spellings {
        广告 广 告 广，告 "\u2F34告" "广\u200B告" 广广告告
    }] \
    "the empty pattern" [dict create keywords {{}} filler $latin spellings {a}] \
]

# Keywords that make a list longer. Only the first two occur in any row.
proc moreKeywords {count} {
    lmap i [db eval "SELECT i FROM [numbers 1 $count]"] {string cat zq $i w}
}

set pets {cat dog "hot dog" cats}
set petSpellings {
    cat " cat " "a dog" CAT Dög "do\u0301g" c\u00ADat ｄｏｇ c.a.t "hot dog" "Hot  Dog" cats scat "cat nap"
    " dogma" ca cdogat "cat dog hot dog cats"
}
set listSamples [dict create \
    "four keywords" [dict create keywords $pets allowed {"cat nap" dogma} filler $latin spellings $petSpellings] \
    "a short and a long keyword" [dict create keywords {ox "a very long phrase, as keywords go"} allowed {box} \
        filler $plainLatin spellings {
        ox " ox " OX box öx "a very long phrase, as keywords go" "A very long phraſe, as \u212Aeywords go"
        "a very long phrase, as keywords do"
    }] \
    "Chinese keywords" [dict create keywords {广告 代开发票联系电话} allowed {广告牌} filler $han spellings {
        广告 广告牌 代开发票联系电话 代开发票 广，告 "\u2F34告"
    }] \
    "Russian keywords" [dict create keywords {кот ёж котёл} allowed {скот} filler $cyrillic spellings {
        кот " кот " КОТ скот Ёж еж котёл "коте\u0308л" к-от
    }] \
    "30 keywords" [dict create keywords [concat $pets [moreKeywords 26]] allowed {dogma} \
        filler $plainLatin spellings [concat $petSpellings zq2w ZQ1W]] \
    "300 keywords" [dict create keywords [concat $pets [moreKeywords 296]] allowed {dogma} \
        filler $plainLatin spellings [concat $petSpellings zq2w ZQ1W]] \
]

# Queries of each shape. Some spellings satisfy the query, and some hold only a part of its terms.
set teas {
    tea " tea " Tea TÉA teapot steam green_tea greenTea "green tea" "Green  Tea" "green team" "tea, green"
    "tea with milk" "hot tea" "hot coffee" "iced coffee" "skim milk" "tea, skim milk" "milk, skim tea" t.e.a
}
set querySamples [dict create]
foreach {name query} {
    "one term" tea  "two terms" {Tea, green?}  "a phrase" {“green tea”}  "an open phrase" {"green te}
    "an exclusion" {tea -milk}  "only an exclusion" {-"skim milk"}  "alternatives" {hot tea OR coffee}
    "one term twice" {"tea" TEA te}  "no term" {- ""}
} {
    dict set querySamples $name [dict create keywords [list $query] filler $latin spellings $teas]
}
dict set querySamples "a long term" [dict create keywords {{"strong black coffee, no sugar, ple}} filler $plainLatin spellings {
    "strong black coffee, no sugar, please" "ﬆrong  BLACK coﬀee, no sugar, plé" "strong black coffee, no sugar, pl"
}]
dict set querySamples "a command line" [dict create keywords {{`ls -l` -"a b" ?}} filler {"the " "of " " " ". " "x" "\n"} spellings {
    ls "ls -l" "LS –la" {ls [-l]} "ls x-l" "ls -x" {ls -l -"a b"} "ls -l a b" "XMLSet -l" -l
}]
dict set querySamples "typos and endings" [dict create keywords {{calnedars boxes}} filler $latin spellings {
    calendar " Calendars box" "box, calnedarsx" "calnedar boxing" "ca\u0301lendars ｂｏｘ" "myCalendar bxoes" "alendars boxse"
    "colander box" "xxcalendar box" "calendar mailbox" "calnedarsboxes" "cal-nedars bo xes"
}]
dict set querySamples "signs and joined words" [dict create keywords {{wi-fi note book}} filler $plainLatin spellings {
    "wifi notebook" " Wi Fi note-books" "NoteBook, w.i.f.i" "wi....fi notebook" "wi’fi notebooks" "wifi notbook" "wifi no te book" wifi
}]
dict set querySamples "Russian slips" [dict create keywords {{малако OR ёжиков}} filler $cyrillic spellings {
    молоко " МОЛОКО " молоком малоко "мо\u0301локо" мулуко ежиков ёжыков ижиков жиков "ма-лако"
}]
dict set querySamples "articles and forms" [dict create keywords {{المدرسة AND kleinen}} filler $plainLatin spellings {
    مدرسة "بالمدرسة klein" " Kleiner, مدرستي" "ومدرسة kleinste" "للمدرسة kelinen" "مدر klar" and
}]
dict set querySamples "a question" [dict create keywords {{When was the 锅炉 serviced by Al?}} filler $latin spellings {
    " services " SERVICING "self-service" " Al " " also" 锅炉 炉 "when was" "sevriced" " se\u0301rvi\u00ADces"
}]
dict set querySamples "digits" [dict create keywords {1402} filler $plainLatin spellings {1402 ۱۴۰۲ १४०२ 14０2 21402 140}]
dict set querySamples "half a Korean syllable" [dict create keywords {샂} filler {"새 " "이 " "는" " " "사 "} spellings {
    사진 샂 "새 사진" "\u1109\u1161\u110C\u1175\u11AB" 사전 산 회사장
}]
dict set querySamples "half a Hindi syllable" [dict create keywords {{नमस फाइ}} filler {"और " "का " "है" " " "। "} spellings {
    नमस्ते नमस "फ़ाइल नमस्ते" "\u095Eाइल" "नमसी फाइल" नम
}]
