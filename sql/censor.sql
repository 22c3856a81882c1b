-- Delete a word until none is left. replace() makes one pass, and leaves the word that it creates.
.load kmp

SELECT kmp_censor('whatthemomooofun', 'moo'), replace('whatthemomooofun', 'moo', '');
--> whatthefun|whatthemoofun
