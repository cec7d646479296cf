#include "plan/read.h"

#include <ctype.h>
#include <limits.h>

#include "plan/stamps.h"

typedef struct {
  const char *start, *end;
} Span;

typedef struct {
  Plan *plan;
  Arena *scratch;
  ReadFault *fault;
  Span text;
  Span unread; // the lines after the current one
  Span line;   // what is left of the current line, without its comment
  Span word;
  int line_number;
  bool saw_comment;
} Reader;

static bool is_blank(char c) {
  return (unsigned char)c <= ' ';
}

static bool is_separator(char c) {
  return is_blank(c) || c == '(' || c == ')';
}

static const char *find_or_end(Span span, char c) {
  const char *found = memchr(span.start, c, (size_t)(span.end - span.start));
  return found ? found : span.end;
}

static bool next_line(Reader *reader) {
  if (reader->unread.start == reader->unread.end)
    return false;
  Span line = {reader->unread.start, find_or_end(reader->unread, '\n')};
  reader->unread.start = line.end + (line.end < reader->unread.end);
  reader->line = (Span){line.start, find_or_end(line, ';')};
  reader->saw_comment |= reader->line.end == line.start && line.end > line.start;
  reader->line_number++;
  return true;
}

// At the end of the line, the word is empty.
static bool next_word(Reader *reader) {
  const char *at = reader->line.start;
  while (at < reader->line.end && is_separator(*at))
    at++;
  reader->word.start = at;
  while (at < reader->line.end && !is_separator(*at))
    at++;
  reader->word.end = reader->line.start = at;
  return reader->word.start < at;
}

static bool word_is(const Reader *reader, const char *keyword) {
  const char *at = reader->word.start;
  for (; at < reader->word.end && *keyword; at++, keyword++)
    if (tolower((unsigned char)*at) != *keyword)
      return false;
  return at == reader->word.end && !*keyword;
}

static int symbol_of(Plan *plan, Span span) {
  return interner_add(&plan->arena, &plan->symbols, span.start, (size_t)(span.end - span.start));
}

static bool malformed(Reader *reader, const char *message) {
  text_add(&reader->fault->message, message);
  reader->fault->line = reader->line_number;
  reader->fault->offset = (size_t)(reader->word.start - reader->text.start);
  return false;
}

static bool word_id(Reader *reader, int *id) {
  *id = 0;
  for (const char *at = reader->word.start; at < reader->word.end; at++) {
    if (!isdigit((unsigned char)*at) || *id > (INT_MAX - (*at - '0')) / 10)
      return malformed(reader, "expected an id, which is a whole number below 2^31");
    *id = *id * 10 + (*at - '0');
  }
  return true;
}

static bool read_ids(Reader *reader, Ints *ids) {
  for (int id; next_word(reader);) {
    if (!word_id(reader, &id))
      return false;
    PUSH(&reader->plan->arena, *ids, id);
  }
  return true;
}

// Reads the word as `name[a,b]`, which the IPC's verifier takes for `name a b`.
static void split_brackets(Plan *plan, Span word, PlanNode *node) {
  const char *at = find_or_end(word, '[');
  if (word.end[-1] != ']' || at == word.start || at == word.end)
    return;
  int whole = node->task;
  node->task = symbol_of(plan, (Span){word.start, at});
  for (Span arg = {.end = at}; arg.end < word.end - 1;) {
    arg = (Span){arg.end + 1, find_or_end((Span){arg.end + 1, word.end - 1}, ',')};
    if (arg.start < arg.end)
      PUSH(&plan->arena, plan->args, symbol_of(plan, arg));
  }
  node->arg_count = plan->args.count - node->first_arg;
  PUSH(&plan->arena, plan->bracketed, (Bracketed){plan->nodes.count, whole, node->arg_count});
}

// Reads `name args [-> method ids]`. Children stay ids until the plan is linked.
static bool read_node(Reader *reader, int id) {
  Plan *plan = reader->plan;
  if (!next_word(reader) || word_is(reader, "->"))
    return malformed(reader, "expected the name of an action or a task");
  PlanNode node = {.task = symbol_of(plan, reader->word),
                   .method = NONE,
                   .first_arg = plan->args.count,
                   .first_child = plan->children.count};
  split_brackets(plan, reader->word, &node);
  for (; next_word(reader) && !word_is(reader, "->"); node.arg_count++)
    PUSH(&plan->arena, plan->args, symbol_of(plan, reader->word));
  if (word_is(reader, "->") != (reader->plan->root_place > 0))
    return malformed(reader, reader->plan->root_place
                                 ? "expected `-> METHOD` after the root line"
                                 : "expected the root line before the first task");
  if (reader->plan->root_place) {
    if (!next_word(reader))
      return malformed(reader, "expected the name of a method");
    node.method = symbol_of(plan, reader->word);
    if (!read_ids(reader, &plan->children))
      return false;
    node.child_count = plan->children.count - node.first_child;
  } else {
    PUSH(&plan->arena, plan->actions, plan->nodes.count);
  }
  PUSH(&plan->arena, plan->nodes, node);
  PUSH(&plan->arena, plan->ids, id);
  PUSH(&plan->arena, plan->places, reader->line_number);
  return true;
}

static bool read_ipc(Reader *reader) {
  while (next_line(reader)) {
    if (!next_word(reader))
      continue;
    if (word_is(reader, "<=="))
      break;
    int id;
    if (!word_is(reader, "root")) {
      if (!word_id(reader, &id) || !read_node(reader, id))
        return false;
    } else if (reader->plan->root_place) {
      return malformed(reader, "a plan has only one root line");
    } else {
      reader->plan->root_place = reader->line_number;
      if (!read_ids(reader, &reader->plan->roots))
        return false;
    }
  }
  return true;
}

static void skip_blanks(Span *span) {
  while (span->start < span->end && is_blank(*span->start))
    span->start++;
}

// Skips what may stand before an action: a time stamp, or a step's number in any form.
static void read_stamp(Span *line, double *time) {
  skip_blanks(line);
  const char *end = stamp_read(line->start, line->end, time);
  line->start = end ? end : line->start;
  while (line->start < line->end && (is_blank(*line->start) || *line->start == '.' ||
                                     *line->start == ':' || isdigit((unsigned char)*line->start)))
    line->start++;
}

// Actions are `(name args)` at the start of a line. Without a stamp, they take that of the last.
static bool read_classical(Reader *reader) {
  Stamps stamps = {0};
  while (next_line(reader)) {
    double time = stamps.count > 0 ? LAST(stamps).time : 0;
    Span rest = reader->line;
    for (read_stamp(&rest, &time); rest.start < rest.end && *rest.start == '(';
         skip_blanks(&rest)) {
      reader->word = rest;
      reader->line = (Span){rest.start, find_or_end(rest, ')')};
      if (reader->line.end == rest.end)
        return malformed(reader, "this parenthesis is not closed on its line");
      rest.start = reader->line.end + 1;
      PUSH(reader->scratch, stamps, (Stamp){time, stamps.count});
      if (!read_node(reader, LAST(stamps).node))
        return false;
    }
  }
  stamps_apply(stamps, reader->plan);
  if (reader->plan->nodes.count > 0 || reader->saw_comment)
    return true;
  text_add(&reader->fault->message, "no plan: there is no `==>` line, and no `(action ...)` line");
  return false;
}

// Moves to the line after `==>`. If `alone`, the arrow must be all of its line, else its last word.
static bool find_arrow(Reader *reader, bool alone) {
  for (Reader scout = *reader; next_line(&scout);) {
    int words = 0;
    bool arrow = false;
    for (; next_word(&scout); words++)
      arrow = word_is(&scout, "==>");
    if (arrow && (words == 1 || !alone)) {
      *reader = scout;
      return true;
    }
  }
  return false;
}

static bool unlinked(Reader *reader, int line, int id, const char *why) {
  text_format(&reader->fault->message, "id %d %s", id, why);
  reader->fault->line = line;
  return false;
}

// Turns the id into its node.
static bool adopt(Reader *reader, const Interner *nodes, bool *adopted, int *id, int line) {
  int node = interner_find_ints(nodes, id, 1);
  if (node == NONE || adopted[node])
    return unlinked(reader, line, *id, node == NONE ? "is used but not defined" : "is used twice");
  adopted[node] = true;
  *id = node;
  return true;
}

static bool link_nodes(Reader *reader) {
  Plan *plan = reader->plan;
  const int *ids = plan->ids.items;
  const int *lines = plan->places.items;
  Interner nodes = {0};
  for (int node = 0; node < plan->nodes.count; node++)
    if (interner_add_ints(reader->scratch, &nodes, &ids[node], 1) != node)
      return unlinked(reader, lines[node], ids[node], "is defined twice");
  if (!reader->plan->root_place) {
    plan_flatten(plan);
    return true;
  }
  bool *adopted = NEW(reader->scratch, bool, plan->nodes.count);
  EACH (int, root, plan->roots)
    if (!adopt(reader, &nodes, adopted, root, reader->plan->root_place))
      return false;
  for (int node = 0; node < plan->nodes.count; node++) {
    const PlanNode *parent = &plan->nodes.items[node];
    for (int i = parent->first_child; i < parent->first_child + parent->child_count; i++)
      if (!adopt(reader, &nodes, adopted, &plan->children.items[i], lines[node]))
        return false;
  }
  bool *reached = NEW(reader->scratch, bool, plan->nodes.count);
  Ints order = plan_preorder(reader->scratch, plan);
  EACH (const int, node, order)
    reached[*node] = true;
  for (int node = 0; node < plan->nodes.count; node++)
    if (!adopted[node])
      return unlinked(reader, lines[node], ids[node], "is no root and no task's subtask");
  for (int node = plan->nodes.count - 1; node >= 0; node--)
    if (!reached[node])
      return unlinked(reader, lines[node], ids[node], "is not below a root: tasks form a cycle");
  return true;
}

// Some planners put the initial network under a task of their own making.
static void drop_top_task(Plan *plan) {
  if (plan->roots.count != 1)
    return;
  const PlanNode *top = &plan->nodes.items[plan->roots.items[0]];
  const char *name = plan_name(plan, top->task);
  if (top->method == NONE || !word_is(&(Reader){.word = {name, name + strlen(name)}}, "__top"))
    return;
  plan->top_after = plan->roots.items[0] + 1;
  plan_show_top(plan, false);
}

ReadOutcome plan_read(Plan *plan, const char *text, size_t size, ReadFault *fault) {
  Span whole = {text, text + size};
  Reader reader = {.plan = plan,
                   .scratch = fault->message.arena,
                   .fault = fault,
                   .text = whole,
                   .unread = whole};
  bool ipc = find_arrow(&reader, true) || find_arrow(&reader, false);
  if (!(ipc ? read_ipc(&reader) : read_classical(&reader)))
    return READ_MALFORMED;
  if (!link_nodes(&reader))
    return READ_NO_FOREST;
  drop_top_task(plan);
  return READ_DONE;
}
