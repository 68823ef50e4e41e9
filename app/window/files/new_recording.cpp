#include "app/window/files/new_recording.h"

#include "analysis/base/error.h"
#include "analysis/finish/horn/settings.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/restore/stems.h"
#include "widgets/controls/panels.h"
#include "widgets/style/units.h"

#include <QCheckBox>
#include <QCommandLinkButton>
#include <QDialog>
#include <QLabel>
#include <QSettings>
#include <QVBoxLayout>

namespace recitar {
namespace {

const QString wholeRecordKey = QStringLiteral("aim/whole-record");
const QString remasterKey = QStringLiteral("aim/remaster");

QString exportKeyOf(const Setting& setting)
{
    return toQString(setting.name).replace('.', '/');
}

} // namespace

void askForAim(QWidget& parent)
{
    QDialog dialog(&parent);
    dialog.setWindowTitle(QObject::tr("New recordings"));
    auto* column = new QVBoxLayout(&dialog);
    column->addWidget(headingLabel(QObject::tr("The whole record, or the voice alone?")));
    auto* remaster = new QCheckBox(
        QObject::tr("&Remaster it too: undo the horn, and invent the missing bass and highs"));
    remaster->setObjectName("aim-remaster");
    remaster->setChecked(QSettings().value(remasterKey).toBool());
    for (const auto& [whole, name, detail] :
         {std::tuple{true, QObject::tr("&Whole record"),
                     QObject::tr("Singer and instruments, without the clicks and the hiss.")},
          std::tuple{false, QObject::tr("&Voice alone"),
                     QObject::tr("The singer, lifted out of the instruments and the noise.")}}) {
        auto* button = new QCommandLinkButton(name, detail);
        column->addWidget(button);
        QObject::connect(button, &QPushButton::clicked, &dialog,
                         [&dialog, remaster, whole = whole] {
                             QSettings().setValue(wholeRecordKey, whole);
                             QSettings().setValue(remasterKey, remaster->isChecked());
                             dialog.accept();
                         });
    }
    column->addWidget(remaster);
    column->addWidget(
        noteLabel(QObject::tr("Every new recording opens this way. The Restore panel changes it "
                              "for one side, and the Restore menu asks again.")));
    dialog.exec();
}

Settings withAim(Settings settings, bool wholeRecord)
{
    settings.set(voiceSetting, "0");
    settings.set(accompanimentSetting, wholeRecord ? "0" : "off");
    return settings;
}

void rememberExport(const Settings& settings)
{
    QSettings stored;
    for (const Setting& setting : settingsOfStage(Stage::Export)) {
        stored.setValue(exportKeyOf(setting), toQString(settings.text(setting)));
    }
}

Settings settingsForNewRecording(QWidget& parent)
{
    if (!QSettings().contains(wholeRecordKey)) {
        askForAim(parent);
    }
    const QSettings stored;
    Settings settings = withRemaster(withAim({}, stored.value(wholeRecordKey).toBool()),
                                     stored.value(remasterKey).toBool());
    for (const Setting& setting : settingsOfStage(Stage::Export)) {
        try {
            settings.set(setting, stored.value(exportKeyOf(setting), toQString(setting.initial))
                                      .toString()
                                      .toStdString());
        } catch (const Error&) {
            settings.set(setting, setting.initial);
        }
    }
    return settings;
}

} // namespace recitar
