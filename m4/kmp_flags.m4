# KMP_TRY_FLAG(VARIABLE, FLAG): appends FLAG to VARIABLE if a program builds with it in silence.
AC_DEFUN([KMP_TRY_FLAG], [
  AC_MSG_CHECKING([whether $CC takes $2])
  kmp_saved_CFLAGS=$CFLAGS
  CFLAGS="$CFLAGS -Werror $2"
  AC_LINK_IFELSE([AC_LANG_SOURCE([[int main(void) { return 0; }]])],
    [AC_MSG_RESULT([yes]); $1="$$1 $2"],
    [AC_MSG_RESULT([no])])
  CFLAGS=$kmp_saved_CFLAGS
])
