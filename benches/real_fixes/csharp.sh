# shellcheck shell=bash source-path=SCRIPTDIR
# Two libraries, with the errors and warnings of the compiler in the `dotnet` SDK on PATH. Then a program of traps is run.
source "$(dirname "$0")/common.sh"

export DOTNET_CLI_TELEMETRY_OPTOUT=1
installed=$(dirname "$(realpath "$(command -v dotnet)")")
compilers=("$installed"/sdk/*/Roslyn/bincore/csc.dll)
frameworks=("$installed"/packs/Microsoft.NETCore.App.Ref/*/ref/*)
references=("${frameworks[-1]}"/*.dll)

# The compiler is called directly, since a project would need packages from NuGet.
csc() {
  dotnet "${compilers[-1]}" -nologo "${references[@]/#/-reference:}" "$@"
}

# A message is known by its file and text, since lines move.
compile() {
  outcome csc csc -target:library -unsafe -out:library.dll "${options[@]}" |
    sed -E 's/^([^(]+)\([0-9]+,[0-9]+\):/message \1/'
}

run_traps() {
  echo '{"runtimeOptions": {"framework": {"name": "Microsoft.NETCore.App", "version": "6.0.0"}}}' >traps.runtimeconfig.json
  rm -f traps.dll
  csc -out:traps.dll Traps.cs
  output Traps.cs dotnet exec --roll-forward LatestMajor traps.dll
}

unpack_pythonnet() {
  python3 -m pip download --quiet --disable-pip-version-check --no-deps --no-binary pythonnet pythonnet==3.0.5
  tar xzf pythonnet-3.0.5.tar.gz --strip-components=1
}

fetch protobuf-27.1 unpack_crate protobuf-src 2.1.1+27.1
sources=protobuf/csharp/src/Google.Protobuf
options=("-recurse:$sources/*.cs")
compare protobuf-27.1 csharp compile $sources

# Its warnings about null show whether an edit keeps what the compiler knows of a variable.
fetch pythonnet-3.0.5 unpack_pythonnet
options=("-recurse:src/runtime/*.cs" -nullable:enable -langversion:10)
compare pythonnet-3.0.5 csharp compile src/runtime

fetch csharp-traps cp "$HERE/traps/Traps.cs" .
compare csharp-traps csharp run_traps Traps.cs
