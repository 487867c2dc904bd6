# awk -f prototypes.awk SKETCH.ino prints the sketch as C++. As in the Arduino IDE, a function may be
# used before it is defined: its prototype goes in front of the first use. Line numbers are kept.
# Templates, members and functions with default arguments get none.

# The line without its comments and quoted text.
function code_of(line,    code, token) {
    while (line != "") {
        if (in_comment) {
            if (!match(line, /\*\//)) {
                break
            }
            in_comment = 0
        } else if (match(line, /\/\*|\/\/|"([^"\\]|\\.)*"|'([^'\\]|\\.)*'/)) {
            code = code substr(line, 1, RSTART - 1) " "
            token = substr(line, RSTART, RLENGTH)
            if (token == "//") {
                break
            }
            in_comment = token == "/*"
        } else {
            return code line
        }
        line = substr(line, RSTART + RLENGTH)
    }
    return code
}

# head is what stands before a brace at the top level.
function note_definition(head,    name) {
    if (head !~ /^[ \t]*[A-Za-z_][^=(]*[ \t*&][A-Za-z_][A-Za-z_0-9]*[ \t]*\([^=]*\)[ \t]*$/ ||
        head ~ /^[ \t]*template|operator/) {
        return
    }
    name = head
    sub(/[ \t]*\(.*/, "", name)
    sub(/.*[ \t*&]/, "", name)
    if (name in first_use && !(name in declared)) {
        prototypes[first_use[name]] = prototypes[first_use[name]] head ";\n"
    }
}

# A name is used if it stands in a body, an initialiser or brackets. start is the line on which the
# present item of the top level began.
function take_token(token) {
    if (depth == 0 && start == 0 && token !~ /^[ \t]/) {
        start = NR
    }
    if (token ~ /^[A-Za-z_]/ && (depth > 0 || head ~ /[=(]/) && before != "." &&
        !(token in first_use)) {
        first_use[token] = start
    }
    before = token
    if (token == "{" && depth++ == 0) {
        note_definition(head)
    } else if (token == "}" || (token == ";" && depth == 0)) {
        if (token == ";" && head ~ /^[^=(]*\(/) {
            sub(/[ \t]*\(.*/, "", head)
            sub(/.*[ \t*&]/, "", head)
            declared[head] = 1
        }
        if (token == ";" || --depth == 0) {
            head = ""
            start = 0
        }
    } else if (depth == 0) {
        head = head token
    }
}

{
    if (NR == 1) {
        sub(/^\357\273\277/, "")
    }
    sub(/\r$/, "")
    lines[NR] = $0
    code = code_of($0) " "
    is_directive = continues || code ~ /^[ \t]*#/
    continues = is_directive && /\\$/
    while (!is_directive && match(code, /^([A-Za-z_0-9]+|.)/)) {
        token = substr(code, 1, RLENGTH)
        code = substr(code, RLENGTH + 1)
        take_token(token)
    }
}

END {
    for (number = 1; number <= NR; number++) {
        if (number == 1 || number in prototypes) {
            printf "%s#line %d \"%s\"\n", prototypes[number], number, FILENAME
        }
        print lines[number]
    }
}
