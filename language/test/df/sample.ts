/** Every form, already in the standard layout. */
export const sample = `-- Stack.df

Exports [Lab]<Top> CameFrom [Old Lab]<Old Top>
  Stack.df                                     14-May-86 23:32:54 PDT

Directory /Lab/Stack/ ReleaseAs [Release]<Stack>
 +StackImpl.bcd!3                              01-Jan-01 00:00:00 +0800
  StackImpl.mesa!H                             ~=
  sun4>StackImpl.c2c.o                         >
Exports ReadOnly [Lab]<Notes>
  Notes.tioga

Exports Imports [Lab]<Top>Lists.df!2 Of 02-Feb-85 10:00:00 GMT
  CameFrom [Old]<Top>
  Using [+Lists.bcd, ListsPrivate.bcd, ListsInline.bcd, ListsExtras.bcd, ListsDebug.bcd,
    ListsMore.bcd]
Imports Rope.df Of
  Using All
Include [Lab]<Top>Stubs.df Of ~=
  ReleaseAs [Release]<Top>
`;
