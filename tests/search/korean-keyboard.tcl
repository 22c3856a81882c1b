# A model of the two-set Korean keyboard. Each key is a consonant or a vowel, and the box shows them
# composed into syllables. A consonant first joins the syllable before it, and moves on to the next
# one if a vowel follows. So 사진 is typed through ㅅ, 사, 샂, 사지 and 사진.

# The keys for each part of a syllable, in the order by which Unicode numbers the syllables.
set initials {ㄱ ㄲ ㄴ ㄷ ㄸ ㄹ ㅁ ㅂ ㅃ ㅅ ㅆ ㅇ ㅈ ㅉ ㅊ ㅋ ㅌ ㅍ ㅎ}
set vowels {ㅏ ㅐ ㅑ ㅒ ㅓ ㅔ ㅕ ㅖ ㅗ ㅗㅏ ㅗㅐ ㅗㅣ ㅛ ㅜ ㅜㅓ ㅜㅔ ㅜㅣ ㅠ ㅡ ㅡㅣ ㅣ}
set finals {{} ㄱ ㄲ ㄱㅅ ㄴ ㄴㅈ ㄴㅎ ㄷ ㄹ ㄹㄱ ㄹㅁ ㄹㅂ ㄹㅅ ㄹㅌ ㄹㅍ ㄹㅎ ㅁ ㅂ ㅂㅅ ㅅ ㅆ ㅇ ㅈ ㅊ ㅋ ㅌ ㅍ ㅎ}

proc koreanKeys {text} {
    set keys ""
    foreach letter [split $text ""] {
        set n [expr {[scan $letter %c] - 0xAC00}]
        if {$n < 0 || $n >= 19 * 21 * 28} {
            append keys $letter
        } else {
            append keys [lindex $::initials [expr {$n / 28 / 21}]] [lindex $::vowels [expr {$n / 28 % 21}]] \
                [lindex $::finals [expr {$n % 28}]]
        }
    }
    split $keys ""
}

# What the box shows for the keys of one syllable, which may have no vowel yet.
proc syllable {initial vowel final} {
    if {$vowel eq ""} {return $initial}
    format %c [expr {0xAC00 + ([lsearch $::initials $initial] * 21 + [lsearch $::vowels $vowel]) * 28
                     + [lsearch -exact $::finals $final]}]
}

# What is in the box after each key of a text.
proc koreanStates {text} {
    lassign {} done initial vowel final
    lmap key [koreanKeys $text] {
        if {$key in $::vowels && $final ne ""} {
            append done [syllable $initial $vowel [string range $final 0 end-1]]
            lassign [list [string index $final end] $key ""] initial vowel final
        } elseif {$initial in $::initials && $final eq "" && "$vowel$key" in $::vowels} {
            append vowel $key
        } elseif {$vowel ne "" && "$final$key" in $::finals} {
            append final $key
        } else {
            append done [syllable $initial $vowel $final]
            lassign [list $key "" ""] initial vowel final
        }
        string cat $done [syllable $initial $vowel $final]
    }
}
