// Ends after as many frames as its last argument says.
import QtQuick
import QtQuick.Window

Window {
    property int frames: 0

    width: 160
    height: 120
    visible: true
    onFrameSwapped: {
        if (++frames === Number(Qt.application.arguments[Qt.application.arguments.length - 1]))
            Qt.quit();
    }

    Rectangle {
        anchors.centerIn: parent
        width: 80
        height: 60
        layer.enabled: true
        gradient: Gradient.NightFade

        Text {
            text: "vkpool"
        }

        RotationAnimation on rotation {
            from: 0
            to: 360
            loops: Animation.Infinite
        }
    }
}
