#include <gmock/gmock.h>

#include <QImage>
#include <QXmlStreamReader>

#include "editor/export/picture_formats.h"
#include "tests/support/models.h"

namespace sojourn {
namespace {

Picture awkward_picture() {
  return draw_model(test::model_of(R"(CONST n 1; PLACE "<b>&λ" n; DET "\end_50%" 1;
      ARC "<b>&λ" -> "\end_50%"; AT "<b>&λ" (1000, 0); AT "\end_50%" (1100, 0);)"),
                    {{"n", 77}});
}

TEST(Pictures, SvgKeepsTextAsText) {
  QXmlStreamReader xml(to_svg(awkward_picture()));
  QStringList texts;
  while (!xml.atEnd()) {
    if (xml.readNext() == QXmlStreamReader::StartElement && xml.name() == u"text")
      texts << xml.readElementText();
  }
  EXPECT_FALSE(xml.hasError());
  EXPECT_THAT(texts, testing::UnorderedElementsAre("77", "<b>&λ", "\\end_50%", "1"));
}

TEST(Pictures, TikzEscapesWhatTexWouldActOn) {
  const std::string tikz = to_tikz(awkward_picture()).toStdString();
  EXPECT_THAT(tikz, testing::HasSubstr(R"({\textless{}b\textgreater{}\&$\lambda$};)"));
  EXPECT_THAT(tikz, testing::HasSubstr(R"({\textbackslash{}end\_50\%};)"));
}

TEST(Pictures, InkComesCloseToEveryEdgeAndTouchesNone) {
  const QImage image = QImage::fromData(to_png(awkward_picture()));
  QRect ink;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      if (image.pixel(x, y) != qRgb(255, 255, 255)) ink |= QRect(x, y, 1, 1);
    }
  }
  EXPECT_THAT((std::vector{ink.left(), ink.top(), image.width() - 1 - ink.right(),
                           image.height() - 1 - ink.bottom()}),
              testing::Each(testing::AllOf(testing::Gt(0), testing::Lt(15))));
}

TEST(Pictures, PdfEmbedsItsFont) {
  const QByteArray pdf = to_pdf(awkward_picture());
  EXPECT_TRUE(pdf.startsWith("%PDF") && pdf.contains("/FontFile") &&
              pdf.trimmed().endsWith("%%EOF"));
}

TEST(Pictures, AnEmptyNetIsRefused) {
  EXPECT_THROW(draw_model({}, {}), LimitError);
}

}  // namespace
}  // namespace sojourn
