namespace nanoFramework.Hardware.Esp32;

internal enum DeviceFunction { I2S1_BCK, I2S1_WS, I2S1_MDATA_IN }

internal static class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction function) => Assert.InRange(pin, 0, 39);
}
