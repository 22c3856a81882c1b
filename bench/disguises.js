// @ts-check
// The parts of bench/disguises.tcl that run in Node. DOWNLOADS holds the npm packages.
//
//   node disguises.js samples DOWNLOADS FOLDER      writes the lists, the disguises and the generated lines
//   node disguises.js obscenity DOWNLOADS LIST FILE prints how many lines obscenity flags, and its CPU time
"use strict";
const fs = require("node:fs");
const path = require("node:path");

const [command, downloads, ...files] = process.argv.slice(2);

/** @param {string} name */
const load = (name) => require(path.resolve(downloads, name));
/** @param {string} file */
const linesOf = (file) => fs.readFileSync(file, "utf8").split("\n").filter(Boolean);

let seed = 1;
/** @param {number} count */
function below(count) {
  seed = (seed * 48271) % 2147483647;
  return seed % count;
}

/** @template T @param {ArrayLike<T>} choices */
const anyOf = (choices) => choices[below(choices.length)];

/** @param {string} word */
const isPlain = (word) => /^[a-z]+$/.test(word) && !/(.)\1\1/.test(word);

/**
 * Whether a spelling is the word with other characters in place of letters, between them, or repeated.
 * @param {string} spelling @param {string} word
 */
function isDisguiseOf(spelling, word) {
  return (
    new RegExp(`^${spelling.replace(/[^a-z]/g, ".")}$`).test(word) ||
    spelling.replace(/[ ._-]/g, "") === word ||
    new RegExp(`^${word.replace(/./g, "$&+")}$`).test(spelling)
  );
}

/**
 * The English list is the words that two published lists share, and those that the real disguises
 * stand for. An entry that fits no word is a respelling, and one of several words is a phrase.
 */
function englishList() {
  /** @type {string[]} */
  const entries = load("badwords-list").array.map((/** @type {string} */ entry) => entry.toLowerCase());
  /** @type {string[]} */
  const others = load("naughty-words/en.json");
  const shared = entries.filter((word) => isPlain(word) && others.includes(word));
  const known = [...shared, ...entries, ...others].filter((word) => isPlain(word) && word.length > 2);
  const meant = new Map(
    entries
      .filter((entry) => !isPlain(entry) && !/[a-z]{3} [a-z]{3}/.test(entry))
      .flatMap((entry) => {
        const word = known.find((each) => isDisguiseOf(entry, each));
        return word ? [[entry, word]] : [];
      }),
  );
  return {words: [...new Set([...shared, ...meant.values()])], real: [...meant.keys()]};
}

/**
 * Writes one of the word's letters in another way, and each further one with a chance of one in three.
 * @param {string} word @param {Record<string, string>} ways
 */
function replaceSome(word, ways) {
  const sure = anyOf([...word].flatMap((letter, i) => (ways[letter] ? [i] : [])).concat(word.length));
  return [...word]
    .map((letter, i) => (ways[letter] && (i === sure || !below(3)) ? anyOf([...ways[letter]]) : letter))
    .join("");
}

/** @param {string} word @param {number} first The code point of the letter "a" in some style. */
const restyle = (word, first) => String.fromCodePoint(...[...word].map((letter) => first + letter.charCodeAt(0) - 97));

/** @type {Record<string, (word: string) => string>} */
const disguises = {
  starred(word) {
    const first = 1 + below(word.length - 1);
    const count = 1 + below(word.length - first);
    return word.slice(0, first) + anyOf("******#@-_").repeat(count) + word.slice(first + count);
  },
  stretched(word) {
    const place = below(word.length);
    return word.slice(0, place) + word[place].repeat(1 + below(5)) + word.slice(place);
  },
  digits: (word) => replaceSome(word, {a: "4@", b: "8", e: "3", g: "9", i: "1!", l: "1", o: "0", s: "5$", t: "7+"}),
  spread(word) {
    const gap = anyOf([" ", " ", ".", "-", "_", "*", ". ", "/"]);
    const place = 1 + below(word.length - 1);
    return below(4) ? [...word].join(gap) : word.slice(0, place) + gap + word.slice(place);
  },
  lookalikes: (word) =>
    anyOf([
      () =>
        replaceSome(word, {
          a: "аα",
          c: "с",
          e: "еε",
          i: "іι",
          k: "кκ",
          o: "оο",
          p: "рρ",
          s: "ѕ",
          u: "υ",
          x: "х",
          y: "у",
        }),
      () => replaceSome(word, {a: "áä", c: "ç", e: "éë", i: "íïı", n: "ñ", o: "öø", s: "š", u: "üú"}),
      () => word.replace(/./g, (letter) => "ᴀʙᴄᴅᴇꜰɢʜɪᴊᴋʟᴍɴᴏᴘꞯʀꜱᴛᴜᴠᴡxʏᴢ"[letter.charCodeAt(0) - 97]),
      () => restyle(word, anyOf([0xff41, 0x24d0, 0x1d41a, 0x1f170, 0x1f1e6])),
      () => word.replace(/./g, (letter) => letter + anyOf(["\u0336", "\u0338", "\u0489\u0301", "\u200B", "\u3164"])),
    ])(),
};

/** A run of stars with one more or one fewer. @param {string} run */
const miscount = (run) => (run.length > 1 && below(2) ? run.slice(1) : run + run[0]);

/** @param {string} word */
const capitalized = (word) => word.replace(/./, (letter) => letter.toUpperCase());

/** A user name or a hashtag. @param {string} word @param {string[]} others */
function inName(word, others) {
  const parts = anyOf([[word], [word, anyOf(others)], [anyOf(others), word], [anyOf(others), word, anyOf(others)]]);
  const name = below(2) ? parts.join("_") : parts.map(capitalized).join("");
  return anyOf(["", "@", "#"]) + name + (parts.length === 1 || below(2) ? below(2000) : "");
}

/** @param {string[]} words Ordinary ones, for the names of streets and products. */
function numberLine(words) {
  const number = () => String(below(10 ** (1 + below(4))));
  const name = () => capitalized(anyOf(words));
  const capital = () => anyOf("ABCDEFGHIJKLMNOPRSTUVWXYZ");
  return anyOf([
    () => `${name()} for ${anyOf("$$€£")}${number()}${anyOf(["", ".99", ".50", "k", "m", "bn", "!", "+", "/mo", "*"])}`,
    () => `on ${1 + below(28)}${anyOf(["st", "th", ".", ""])} ${anyOf(["May", "Oct", "/05/"])} ${1990 + below(40)}`,
    () => `at ${1 + below(12)}${anyOf(["", ":15", ":45", ".30"])}${anyOf(["am", "pm", " a.m.", "h"])}`,
    () =>
      `${number()}${anyOf(["", "a", "B"])} ${name()} St., Apt. #${number()}, ${capital()}${below(10)}${capital()} ${below(10)}${capital()}${below(10)}`,
    () =>
      `${name()} ${capital()}${number()}${anyOf(["", "s", "x", "i"])}, ${number()}${anyOf(["kg", "GB", "s", "ms", "%", "x"])}`,
  ])();
}

/** Puts a few words of a line in one kind of Markdown's emphasis. @param {string} line */
function emphasize(line) {
  const words = line.trim().split(/\s+/);
  const first = below(words.length);
  const last = Math.min(words.length - 1, first + below(4));
  const mark = anyOf(["*", "**", "**", "***", "_", "__"]);
  words[first] = mark + words[first];
  words[last] += mark;
  const [open, close] = anyOf(["", "", "", "“”", "«»"]);
  words[first] = (open ?? "") + words[first];
  words[last] += close ?? "";
  return words.join(" ");
}

/** @param {string} folder It already has the files `English` and `dictionary`. */
function writeSamples(folder) {
  /** @param {string} name @param {string[]} lines */
  const write = (name, lines) => fs.writeFileSync(path.join(folder, name), lines.join("\n") + "\n");
  /** @param {string} spelling */
  const inSentence = (spelling) =>
    anyOf(["", "what a ", "oh, ", "this is "]) + spelling + anyOf(["", "!", ".", " again", ", really"]);
  const {words, real} = englishList();
  write("list-en", words);
  for (const language of ["ru", "tr", "zh"]) write(`list-${language}`, load(`naughty-words/${language}.json`));
  write("real", real.map(inSentence));
  for (const [kind, disguise] of Object.entries(disguises)) {
    write(
      kind,
      words.flatMap((word) =>
        Array.from({length: 20}, () => disguise(word))
          .filter((each) => each !== word)
          .map(inSentence),
      ),
    );
  }
  const ordinary = linesOf(path.join(folder, "dictionary")).filter(isPlain);
  write(
    "numbers",
    Array.from({length: 50000}, () => numberLine(ordinary)),
  );
  write("Markdown", linesOf(path.join(folder, "English")).map(emphasize));
  const longer = ordinary.filter((word) => word.length > 3);
  const long = Array.from({length: 10000}, () => anyOf(longer));
  write("list-long", long);
  const unlisted = Array.from({length: 5000}, () => anyOf(longer)).filter((word) => !long.includes(word));
  write(
    "unlisted",
    unlisted.map((word) => word[0] + "*".repeat(word.length - 2) + word.slice(-1)),
  );
  /** @param {string} name @param {(word: string) => string} spell */
  const writeEach = (name, spell) =>
    write(
      name,
      words.flatMap((word) => Array.from({length: 20}, () => inSentence(spell(word)))),
    );
  writeEach("miscounted", (word) => disguises.starred(word).replace(/(.)\1*(?<![a-z])/, miscount));
  writeEach("endings", (word) => anyOf([disguises.starred, disguises.digits])(word) + (/[hsx]$/.test(word) ? "es" : "s"));
  writeEach("names", (word) => inName(anyOf([word, disguises.digits(word)]), longer));
}

/**
 * It looks for whole words, with the transformers that it recommends. The last of those shortens runs of
 * a letter, and must be told which letters the list doubles.
 * @param {string} list @param {string} file
 */
function runObscenity(list, file) {
  const {
    RegExpMatcher,
    collapseDuplicatesTransformer,
    englishRecommendedBlacklistMatcherTransformers,
    parseRawPattern,
  } = load("obscenity");
  const words = linesOf(list);
  const customThresholds = new Map([...words.join(" ").matchAll(/(.)\1/g)].map(([, letter]) => [letter, 2]));
  const matcher = new RegExpMatcher({
    blacklistedTerms: words.map((word, id) => ({id, pattern: parseRawPattern(`|${word}|`)})),
    blacklistMatcherTransformers: [
      ...englishRecommendedBlacklistMatcherTransformers.slice(0, -1),
      collapseDuplicatesTransformer({defaultThreshold: 1, customThresholds}),
    ],
  });
  const lines = linesOf(file);
  const before = process.cpuUsage();
  const flagged = lines.filter((line) => matcher.hasMatch(line)).length;
  const {user, system} = process.cpuUsage(before);
  console.log(flagged, (user + system) / 1000);
}

if (command === "samples") writeSamples(files[0]);
else runObscenity(files[0], files[1]);
