# find_jdk TOOL: exports JAVA_HOME as a Java 25 (or later) that has bin/TOOL, or exits with advice.
# The default java is often an older one, so the usual install folders are searched too.
find_jdk() {
  local tool=$1 home line version on_path later=""
  on_path=$(command -v java) && on_path=$(readlink -f "$on_path")
  for home in "${CORDWOOD_JAVA_HOME:-}" "${JAVA_HOME:-}" "${on_path%/bin/java}" \
    /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/* \
    /Library/Java/JavaVirtualMachines/*/Contents/Home \
    /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home; do
    version=0
    if [[ -n $home && -x $home/bin/$tool && -r $home/release ]]; then
      while IFS= read -r line; do
        [[ $line =~ ^JAVA_VERSION=\"([0-9]+) ]] && version=${BASH_REMATCH[1]}
      done <"$home/release"
    fi
    if [[ -n ${CORDWOOD_JAVA_HOME:-} ]]; then
      ((version >= 25)) && later=$home
      break
    elif ((version == 25)); then
      export JAVA_HOME=$home
      return
    elif ((version > 25)); then
      later=${later:-$home}
    fi
  done
  if [[ -z $later ]]; then
    echo "cordwood: no JDK 25 was found${CORDWOOD_JAVA_HOME:+ at CORDWOOD_JAVA_HOME ($CORDWOOD_JAVA_HOME)}." \
      "Install one, such as Eclipse Temurin 25 or the package openjdk-25-jdk-headless," \
      "and set JAVA_HOME to its folder if that is not a usual place." >&2
    exit 1
  fi
  export JAVA_HOME=$later
}

# Keeps an OpenCL driver's compiler from taking over the JVM's signals; see docs/scoring/devices.md.
chain_signals() {
  local library="$JAVA_HOME/lib/libjsig.so"
  # LD_PRELOAD has no way to quote its separators.
  if [[ -f $library && $library != *[\ :]* ]]; then
    export LD_PRELOAD="$library${LD_PRELOAD:+:$LD_PRELOAD}"
  fi
}

# Java decodes file names by the locale, and under C it cannot open one that is not ASCII. It also
# gets C if any of LANG and the LC_ variables names a locale that is not installed.
choose_locale() {
  local name installed
  # This prints one word if all is well, and complaints too if a locale is missing.
  case $(locale charmap 2>&1) in
    "" | *[[:space:]]* | ANSI_X3.4-1968 | *ASCII) ;;
    *) return 0 ;;
  esac
  # Without the locale command, as on musl, C.UTF-8 is the one to try.
  installed=$(LC_ALL=C command locale -a 2>/dev/null) || installed=C.UTF-8
  for name in C.UTF-8 C.utf8 en_US.UTF-8 en_US.utf8 $installed; do
    if [[ $name == *.[Uu][Tt][Ff]*8 && $'\n'$installed$'\n' == *$'\n'$name$'\n'* ]]; then
      export LC_ALL=$name
      return 0
    fi
  done
}
