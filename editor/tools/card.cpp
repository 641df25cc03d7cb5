#include "editor/tools/card.h"

#include <QApplication>
#include <QComboBox>
#include <QFormLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QPainter>
#include <QPlainTextEdit>
#include <algorithm>
#include <utility>

#include "editor/canvas/model_view.h"
#include "editor/edits/arranging.h"
#include "editor/edits/net_edits.h"
#include "editor/theme/text.h"
#include "editor/theme/theme.h"
#include "editor/tools/net_commands.h"
#include "editor/tools/net_editor.h"

namespace sojourn {

Card::Card(NetEditor& editor, ItemRef item, QPointF anchor, CardField field, const QString& typed)
    : QFrame(&editor.view()),
      editor_(editor),
      item_(item),
      anchor_(anchor),
      form_(new QFormLayout(this)),
      footer_(new QLabel(tr("Enter keeps it, Esc cancels"))) {
  const Model& net = editor.net();
  setAccessibleName(tr("Edit in place"));
  setFixedWidth(240);
  setFocusPolicy(Qt::ClickFocus);
  form_->setContentsMargins(10, 10, 10, 8);
  form_->setSpacing(6);
  if (item.kind == ItemRef::Kind::Note) {
    note_ =
        new QPlainTextEdit(item.index < net.notes.size() ? to_qt(net.notes[item.index].text) : "");
    note_->setAccessibleName(tr("Note on the drawing"));
    note_->setFrameShape(NoFrame);
    note_->setFixedHeight(5 * fontMetrics().height());
    note_->setTabChangesFocus(true);
    note_->selectAll();
    footer_->setText(tr("Shift+Enter starts a new line"));
    form_->addRow(note_);
  } else {
    if (is_node(item)) name_ = add_field(tr("Name"), name_of(net, symbol_of(item)));
    const Formula& value = value_of(net, item);
    value_ = add_field(tr("Value"), value.empty() && !is_node(item) ? "1" : value.text);
    if (item.kind == ItemRef::Kind::Event) add_kinds();
    label_value();
  }
  footer_->setProperty("role", "muted");
  footer_->setTextFormat(Qt::PlainText);
  footer_->setWordWrap(true);
  form_->addRow(footer_);
  qApp->installEventFilter(this);
  setFocusProxy(note_ != nullptr ? static_cast<QWidget*>(note_) : value_);
  show();
  follow_item();

  if (QLineEdit* first = field == CardField::Name && name_ != nullptr ? name_ : value_) {
    first->setFocus();
    first->selectAll();
    if (!typed.isEmpty()) first->insert(typed);
  } else {
    note_->setFocus();
  }
  connect(&editor.view(), &CanvasView::moved, this, &Card::follow_item);
  connect(qApp, &QApplication::focusChanged, this, [this](QWidget* /*old*/, QWidget* now) {
    // The window keeps its focus widget while another window or a list of choices is in front.
    const bool has_left = now != nullptr ? now->window() == window() && !isAncestorOf(now)
                                         : !isAncestorOf(window()->focusWidget());
    if (has_left) finish();
  });
}

Card::~Card() {
  setFocusProxy(nullptr);  // Or the canvas would lose the focus along with the card.
}

QLineEdit* Card::add_field(const QString& label, const std::string& text) {
  auto* field = new QLineEdit;
  field->setMaxLength(std::numeric_limits<int>::max());
  field->setText(to_qt(text));
  field->setProperty("first", field->text());
  field->setAccessibleName(tr("%1 in place").arg(label));
  form_->addRow(label, field);
  return field;
}

void Card::add_kinds() {
  kind_ = new QComboBox;
  kind_->setAccessibleName(tr("Kind in place"));
  for (const Timing timing : kTimings) kind_->addItem(timing_name(timing));
  kind_->setCurrentIndex(static_cast<int>(editor_.net().events[item_.index].timing));
  form_->addRow(tr("Kind"), kind_);
  connect(kind_, &QComboBox::currentIndexChanged, this, [this](int index) {
    Event event = editor_.net().events[item_.index];
    set_timing(event, kTimings.at(index));
    if (!value_->isModified()) value_->setText(to_qt(event.value.text));
    label_value();
  });
}

void Card::label_value() {
  const Timing timing = kind_ != nullptr ? kTimings.at(kind_->currentIndex()) : Timing{};
  static_cast<QLabel*>(form_->labelForField(value_))->setText(value_name(item_.kind, timing));
}

void Card::follow_item() {
  constexpr int kGap = 6;
  resize(width(), form_->totalHeightForWidth(width()));
  const ModelView& view = editor_.view();
  const QPoint at = view.mapFromScene(anchor_);
  const int clear = note_ != nullptr ? -kGap : static_cast<int>(23 * view.zoom());
  const int x = note_ != nullptr ? at.x() - kGap : at.x() - width() / 2;
  const bool fits_below = at.y() + clear + height() <= view.height();
  const int y = fits_below ? at.y() + clear : at.y() - clear - height();
  move(std::max(0, std::min(x, view.width() - width() - kGap)),
       std::max(0, std::min(y, view.height() - height())));
}

void Card::accept() {
  const QString fault = name_fault();
  if (fault.isEmpty()) {
    finish();
    return;
  }
  footer_->setText(fault);
  footer_->setStyleSheet("color: " + Theme::current().error.name());
  follow_item();
  name_->setFocus();
  name_->selectAll();
}

QString Card::name_fault() const {
  if (name_ == nullptr || name_->text() == name_->property("first")) return {};
  Model trial = editor_.net();
  const std::string fault =
      rename_symbol(trial, symbol_of(item_), name_->text().trimmed().toStdString());
  return fault.empty() ? QString() : tr("Not renamed: %1.").arg(to_qt(fault));
}

void Card::finish() {
  if (is_closed_) return;
  dismiss();
  if (note_ != nullptr) {
    write_note(note_->toPlainText().trimmed().toStdString());
    return;
  }
  const QString fault = name_fault();
  editor_.edit(tr("Edit"), Change::Structure, [this](Model& net) { write_into(net); });
  if (!fault.isEmpty()) editor_.report(fault);
}

void Card::write_into(Model& net) const {
  if (kind_ != nullptr) set_timing(net.events[item_.index], kTimings.at(kind_->currentIndex()));
  // A formula of several lines does not survive a field, so one that was not touched stays.
  if (value_->text() != value_->property("first")) {
    set_value(net, item_, value_->text().trimmed().toStdString());
  }
  if (name_ != nullptr && name_->text() != name_->property("first")) {
    std::ignore = rename_symbol(net, symbol_of(item_), name_->text().trimmed().toStdString());
  }
}

void Card::write_note(const std::string& text) {
  const bool is_new = item_.index >= editor_.net().notes.size();
  if (!note_->document()->isModified() || (is_new && text.empty())) return;
  editor_.draw(tr("Write note"), Change::Geometry, [&](Model& net) {
    if (is_new) return Selection{add_note(net, text, to_point(anchor_))};
    net.notes[item_.index].text = text;
    if (!text.empty()) return Selection{item_};
    remove_items(net, {item_});
    return Selection{};
  });
}

void Card::dismiss() {
  if (std::exchange(is_closed_, true)) return;
  if (isAncestorOf(window()->focusWidget())) editor_.view().setFocus();
  hide();
  // Whoever took the focus from a field to finish it may hand it to the card.
  setFocusProxy(&editor_.view());
  deleteLater();
}

bool Card::eventFilter(QObject* watched, QEvent* event) {
  const QEvent::Type type = event->type();
  const auto* widget = qobject_cast<QWidget*>(watched);
  if (is_closed_ || widget == nullptr || widget->window() != window()) return false;
  // What is being typed must be in the model before the window's commands save or close it, and
  // its buttons take no focus.
  const bool is_inside = isAncestorOf(widget);
  if (type == QEvent::Close || (type == QEvent::MouseButtonPress && !is_inside)) finish();
  if (!is_inside || (type != QEvent::KeyPress && type != QEvent::ShortcutOverride)) return false;
  const auto* key = static_cast<QKeyEvent*>(event);
  const bool saves_or_closes =
      key->key() == Qt::Key_S || key->key() == Qt::Key_W || key->key() == Qt::Key_Q;
  if (saves_or_closes && key->modifiers().testFlag(Qt::ControlModifier)) finish();
  const bool is_new_line = note_ != nullptr && key->modifiers().testFlag(Qt::ShiftModifier);
  const bool accepts =
      (key->key() == Qt::Key_Return || key->key() == Qt::Key_Enter) && !is_new_line;
  if (!accepts && key->key() != Qt::Key_Escape) return false;
  event->accept();
  if (event->type() == QEvent::KeyPress) accepts ? accept() : dismiss();
  return true;
}

void Card::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Theme::current().muted);
  painter.setBrush(Theme::current().window);
  painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 8, 8);
}

}  // namespace sojourn
