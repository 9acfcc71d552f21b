/* Not a program: text whose tokens are easily split in the wrong place. */
0xE+1 1'000 1e+ 1.e-5f .5 1..2 0x1p-3 1_p+1 1$ 1'e+1 1é
u8"a" u"b" U"c" L"d" u8'a' L'\'' x"e" R"x(raw
)" )x" u8R"(\)" R'c' '' "open
'open
<: :> <% %> %: %:%: %:% <:: ... .. ->* <<= >>= <=> a+++++b ## ::: @ ` \
sp\
lit +\
+ \  
after 1e\
+2 "a\\
b" /\
* comment *\
/ // goes \
on
café caf\u00e9 \U000000E9a \u{e9} a\N{LATIN SMALL LETTER E WITH ACUTE} \u0041 a\u0020b \u12 € a€b $a
