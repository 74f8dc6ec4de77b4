# The launcher's side of the class cache: a CDS archive of the classes that jobs load, which
# make-class-cache writes after the first run. See docs/install.md. Expects $home, and later $JAVA_HOME.

# An archive suits one class path. The JVM opens jars in order, so those that every run needs are first.
class_path=""
for jar in "$home"/lib/picocli-*.jar "$home"/lib/cordwood-cli-*.jar; do
  [[ ! -f $jar ]] || class_path+=$jar:
done
class_path+="$home/lib/*"

# Adds to $options the cache, or else a request to make it once the command has finished.
use_class_cache() {
  local cache heap_options
  find_class_cache || return 0
  if [[ -f $cache && -O $cache ]]; then
    # Without the checksum, a damaged archive could crash the JVM.
    options+=("-XX:SharedArchiveFile=$cache" -XX:+VerifySharedSpaces "-Dcordwood.cache=$cache")
  else
    options+=("-Dcordwood.cache.maker=$home/bin/make-class-cache")
  fi
}

# Sets $cache to the archive's path and $heap_options to those that it depends on. Fails if this run
# must do without.
find_class_cache() {
  local folder=${CORDWOOD_CACHE:-} key
  if [[ -z $folder && ${XDG_CACHE_HOME:-} == /* ]]; then
    folder=$XDG_CACHE_HOME/cordwood
  elif [[ -z $folder && -O ${HOME:-} ]]; then
    folder=$HOME/.cache/cordwood
  fi
  # This refuses "off" too. The JVM would take a colon for a list of archives.
  [[ $folder == /* && $folder != *:* ]] || return 1
  [[ ! -e $folder ]] || is_private "$folder" || return 1
  read_heap_options || return 1
  key=$({
    echo "$heap_options"
    TZ=UTC0 LC_ALL=C command ls -dLlin "$JAVA_HOME/lib/modules" "$home"/lib/* "$home"/bin/*
  } 2>/dev/null | cksum) || return 1
  cache=$folder/classes-${key%%[[:space:]]*}.jsa
}

# An archive holds code, so nobody else may be able to put one there.
is_private() {
  [[ -d $1 && -O $1 && $(command ls -dLln "$1") == d????-??-* ]]
}

# The heap's size decides how objects are laid out in an archive. Other options, such as an agent or
# a collector, may rule one out, and must not be repeated by the JVM that makes it.
read_heap_options() {
  local word words
  heap_options=""
  read -r -d '' -a words <<<"${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${CORDWOOD_OPTS:-} ${_JAVA_OPTIONS:-}" || true
  for word in ${words[@]+"${words[@]}"}; do
    case $word in
      -Xmx* | -XX:MaxRAM*) heap_options+=" $word" ;;
      -Djava.system.class.loader=* | -Djava.security.manager*) return 1 ;;
      -D* | -Xm[ns]* | -Xss* | -Xlog:* | -XX:ActiveProcessorCount=*) ;;
      *) return 1 ;;
    esac
  done
}
