# The changelog's upgrade steps, as edits to the programs in the last release's docs.

# `reporting_group` returns a `Result`.
s/(\.reporting_group\([^)]*\))/\1?/
# With a `RegexMatcher`, call `Rewriter::try_push`.
s/records\.push\((chunk, &mut record)\)/records.try_push(\1)?/
